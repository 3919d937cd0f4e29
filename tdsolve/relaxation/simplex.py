"""The dual simplex of HiGHS, on some of a program's rows. Nothing that it returns is trusted."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from enum import Enum
from math import inf
from typing import Any

import cython
import numpy as np
from highspy import Highs, HighsModelStatus, HighsStatus

from tdsolve import parameters
from tdsolve._native.arrays import IntList, Memory
from tdsolve._native.memory import check_allocation
from tdsolve.relaxation.program import IntegerProgram

if not cython.compiled:
    from tdsolve.relaxation.program import OBJECTIVE

    INACTIVE, BARRED = -1, -2

_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "parallel": "off",
    "solver": "simplex",
    "presolve": "off",
}
_LARGEST_COST = 2**16  # larger costs are scaled down, since the tolerances are absolute


class SimplexStatus(Enum):
    OPTIMAL = "the program's point and the duals are optimal"
    CUT_OFF = "the duals seem to show that the cost cannot be below the upper bound"
    INFEASIBLE = "the duals are a ray that seems to show that the rows have no solution"
    UNFINISHED = "it met its limit on iterations, and the duals give a weaker bound"
    FAILED = "it met numerical trouble"


_STATUSES = {
    HighsModelStatus.kOptimal: SimplexStatus.OPTIMAL,
    HighsModelStatus.kObjectiveBound: SimplexStatus.CUT_OFF,
    HighsModelStatus.kInfeasible: SimplexStatus.INFEASIBLE,
    HighsModelStatus.kIterationLimit: SimplexStatus.UNFINISHED,
}


class Simplex(Memory):
    """Holds the active `rows`, and goes on from its last basis. `duals` has an item for each.

    A call of HiGHS makes few enough iterations for the time limit and Ctrl-C to hold.
    """

    def __init__(self, program: IntegerProgram) -> None:
        self._program = program
        self._highs: Any = Highs()  # type: ignore[no-untyped-call]
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        width = self._program.width
        check_allocation(400 * width)
        self._sent_low = self.longs(width)
        self._sent_high = self.longs_of([column.span for column in program.columns])
        spans = np.array([column.span for column in program.columns], dtype=float)
        self._highs.addVars(width, np.zeros(width), spans)
        cost = program.terms(OBJECTIVE)
        largest = max(map(operator.abs, cost.values()), default=0)
        self.cost_scale = 0.5 ** (largest // _LARGEST_COST).bit_length()
        self._highs.changeColsCost(
            len(cost), list(cost), [c * self.cost_scale for c in cost.values()]
        )
        self.rows: list[int] = []
        self.duals: list[float] = []
        self.objective = 0.0  # the activity of the program's objective after the last solve
        # For each row of the program: the solves since it last had a dual, or a negative code.
        self._idle = IntList()
        self.iterations = self.solves = self._nonzeros = self._iteration_limit = 0
        self._cutoff = self._program.highest_activity

    def add_rows(self, rows: list[int]) -> int:
        program = self._program
        self._idle.resize(program.lower.size, INACTIVE)
        lower, upper, starts, coefficients = [], [], [], []
        columns: list[int] = []
        for row in rows:
            least, most = program.activity_range(row)
            is_equation = program.lower.at[row] == program.upper.at[row]
            lower.append(
                program.lower.at[row] if is_equation or program.lower.at[row] > least else -inf
            )
            upper.append(
                program.upper.at[row] if is_equation or program.upper.at[row] < most else inf
            )
            starts.append(len(columns))
            for i in range(program.start.at[row], program.start.at[row + 1]):
                columns.append(program.column.at[i])
                coefficients.append(program.coefficient.at[i])
        check_allocation(400 * len(rows) + 100 * len(columns))
        status = self._highs.addRows(
            len(rows), lower, upper, len(columns), starts, columns, coefficients
        )
        if status != HighsStatus.kError:
            for row in rows:
                self._idle.at[row] = 0
            self.rows += rows
            self.duals += [0.0] * len(rows)
            self._nonzeros += len(columns)
        return self._charge_rebuilding(len(columns))

    def _charge_rebuilding(self, nonzeros: int) -> int:
        size = len(self.rows) + self._program.width + self._nonzeros // 4
        return self._program.deadline.spend(10_000 + 30 * nonzeros + 40 * size)

    def violated_rows(self) -> list[int]:
        """The rows outside the simplex that the point violates, the worst first."""
        program, found = self._program, []
        self._idle.resize(program.lower.size, INACTIVE)
        for row in range(OBJECTIVE + 1, program.lower.size):
            if self._idle.at[row] == INACTIVE:
                violation = program.violation(row)
                if violation > 1e-4:
                    found.append((-violation, row))
        program.deadline.spend(program.lower.size + (program.column.size - self._nonzeros) // 3)
        return [item[1] for item in sorted(found)]

    def drop_idle_rows(self, age: int) -> int:
        """Removes the rows that are slack, and have had no dual in that many solves."""
        program, dropped = self._program, []
        for row in self.rows:
            if self._idle.at[row] >= age and program.lower.at[row] < program.upper.at[row]:
                if program.activity(row) < program.upper.at[row] - 1e-3:
                    dropped.append(row)
        program.deadline.spend(4 * len(self.rows) + self._nonzeros // 4)
        if 10 * len(dropped) > len(self.rows):
            self.remove_rows(dropped)
        return 0

    def remove_rows(self, rows: Iterable[int], is_barred: bool = False) -> None:
        """Takes out those that are active. The rows come back when violated, unless barred."""
        program = self._program
        self._idle.resize(program.lower.size, INACTIVE)
        for row in rows:
            if self._idle.at[row] >= 0:
                self._nonzeros -= program.start.at[row + 1] - program.start.at[row]
            self._idle.at[row] = BARRED if is_barred else INACTIVE
        dropped = [i for i in range(len(self.rows)) if self._idle.at[self.rows[i]] < 0]
        if dropped:
            kept = [i for i in range(len(self.rows)) if self._idle.at[self.rows[i]] >= 0]
            self._highs.deleteRows(len(dropped), dropped)
            self.rows, self.duals = [self.rows[i] for i in kept], [self.duals[i] for i in kept]
            self._charge_rebuilding(0)

    def keeps_optimum(self) -> bool:
        """Whether the bounds have only narrowed since the last solve, and still hold the point."""
        program = self._program
        for column in range(program.width):
            low, high = program.low[column], program.high[column]
            if low < self._sent_low[column] or high > self._sent_high[column]:
                return False
            if low > self._sent_low[column] and program.point[column] < low - 1e-6:
                return False
            if high < self._sent_high[column] and program.point[column] > high + 1e-6:
                return False
        return True

    def _send_bounds(self) -> int:
        program, columns, lows, highs = self._program, [], [], []
        for column in range(program.width):
            low, high = program.low[column], program.high[column]
            if low != self._sent_low[column] or high != self._sent_high[column]:
                self._sent_low[column], self._sent_high[column] = low, high
                columns.append(column)
                lows.append(low)
                highs.append(high)
        if columns:
            self._highs.changeColsBounds(len(columns), columns, lows, highs)
        if self._cutoff != program.upper.at[OBJECTIVE]:
            self._cutoff = program.upper.at[OBJECTIVE]
            self._highs.setOptionValue("objective_bound", (self._cutoff + 0.05) * self.cost_scale)
        return program.deadline.spend(program.width + 30 * len(columns))

    def _run(self, effort: float) -> Any:
        """One call of HiGHS, charged by its size and its iterations."""
        size = 2 * len(self.rows) + self._program.width + self._nonzeros // 8
        each = parameters.LP_WORK_PER_ITERATION + int(
            parameters.LP_WORK_PER_ITERATION_AND_SIZE * size
        )
        limit = 10 + int(
            min(effort, parameters.LP_LONGEST_CALL) / parameters.SECONDS_PER_WORK / each
        )
        if limit != self._iteration_limit:
            self._iteration_limit = limit
            self._highs.setOptionValue("simplex_iteration_limit", limit)
        self._highs.run()
        status = self._highs.getModelStatus()
        iterations = max(self._highs.getInfoValue("simplex_iteration_count")[1], 0)
        self.iterations += iterations
        self.solves += 1
        call = parameters.LP_WORK_PER_CALL + parameters.LP_WORK_PER_CALL_AND_SIZE * size
        self._program.deadline.spend(call + iterations * each)
        return status

    def solve(self, effort: float) -> SimplexStatus:
        """Works under the program's current bounds, for at most about that effort."""
        self._send_bounds()
        status = _STATUSES.get(self._run(effort), SimplexStatus.FAILED)
        if status is SimplexStatus.INFEASIBLE and self._highs.getDualRayExist()[1]:
            ray = self._highs.getDualRay()[2]
            self.duals = (ray / max(np.abs(ray).max(), 1e-9)).tolist()
            return status
        if status is SimplexStatus.INFEASIBLE or status is SimplexStatus.FAILED:
            self._highs.clearSolver()
            return SimplexStatus.FAILED
        return status if self._read_solution() else SimplexStatus.FAILED

    def _read_solution(self) -> int:
        program, solution = self._program, self._highs.getSolution()
        values, duals = solution.col_value, solution.row_dual
        if len(values) != program.width or len(duals) != len(self.rows):
            return 0
        self.duals = duals
        for column in range(program.width):
            program.point[column] = values[column]
            if not -1 < program.point[column] < program.span[column] + 1:  # also true of NaN
                program.point[column] = 0 if program.point[column] < 0 else program.span[column]
        self.objective = self._highs.getObjectiveValue() / self.cost_scale
        for position in range(len(self.rows)):
            row, dual = self.rows[position], self.duals[position]
            self._idle.at[row] = self._idle.at[row] + 1 if dual == 0 else 0
        return 1

    def basic_columns(self) -> list[int]:
        """For each position of the basis, its column, or a negative number for a row's slack."""
        status, basic = self._highs.getBasicVariables()
        return list(basic.tolist()) if status == HighsStatus.kOk else []

    def tableau_weights(self, position: int) -> list[float]:
        """The weights of the rows in the row of the tableau at that position of the basis."""
        self._program.deadline.spend(2000 + 10 * len(self.rows))
        return list(self._highs.getBasisInverseRow(position)[1].tolist())

"""Adds up rows in exact integers. Every bound, fixing, cut and refutation goes through here."""

from __future__ import annotations

import cython

from tdsolve._native.arrays import IntList, LongList, Memory
from tdsolve.relaxation.program import IntegerProgram

if not cython.compiled:
    from tdsolve.relaxation.program import OBJECTIVE

_MAX_MAGNITUDE = 2**59  # leaves room for the arithmetic of cuts
_MAX_SCALE = 2**35


class Combination(Memory):
    """An inequality `sum(coefficient * column) <= bound`: a sum of rows, times integers.

    A positive multiplier takes a row's upper side and a negative one its lower side, so the sum
    is valid whatever the multipliers are. Floats only propose them: a bad dual solution gives a
    weak inequality, never a wrong one. `support` lists the columns that may have a coefficient.

    Source: Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear programming",
    2004, with integers in place of directed rounding, as in CP-SAT.
    """

    def __init__(self, program: IntegerProgram) -> None:
        self.program = program
        self.rows, self.multipliers, self.support = IntList(), LongList(), IntList()
        self.coefficient = self.longs(self.program.width)
        self._is_listed = self.ints(self.program.width)
        self.bound = self.scale = self.objective_multiplier = 0

    def clear(self) -> int:
        for i in range(self.support.size):
            self.coefficient[self.support.at[i]] = 0
            self._is_listed[self.support.at[i]] = 0
        self.support.size = self.bound = 0
        return 0

    def add_up(
        self,
        rows: list[int],
        weights: list[float],
        factor: float,
        objective_weight: float,
        unit: int,
    ) -> bool:
        """Adds the rows times `factor * weights`, and the bound on the cost times its weight.

        The weights are multiplied by `scale`, which is `unit` times a power of two, and rounded.
        Returns False if the sum could overflow, and is then unfit for use.
        """
        program = self.program
        self.clear()
        self.rows.size = self.multipliers.size = self.objective_multiplier = 0
        total = objective_weight * program.magnitude.at[OBJECTIVE]
        for i in range(len(rows)):
            row, weight = rows[i], weights[i]
            total += abs(factor * weight) * program.magnitude.at[row]
        program.deadline.spend(3 * len(rows) + 100)
        room = _MAX_MAGNITUDE
        if not total * unit < room / 2:  # also true of NaN
            return False
        self.scale = unit
        while self.scale < _MAX_SCALE and total * self.scale < room / 4:
            self.scale *= 2
        for i in range(-1, len(rows)):
            if i < 0:
                row, weight = OBJECTIVE, objective_weight
            else:
                row, weight = rows[i], weights[i]
                weight *= factor
            multiplier = cython.cast(cython.long, abs(weight) * self.scale + 0.5)
            if multiplier == 0:
                continue
            if multiplier > room // program.magnitude.at[row]:
                return False
            room -= multiplier * program.magnitude.at[row]
            if row == OBJECTIVE:
                self.objective_multiplier = multiplier
            self.rows.push(row)
            if weight > 0:
                self.multipliers.push(multiplier)
                self.add_row(row, multiplier, program.upper.at[row])
            else:
                self.multipliers.push(-multiplier)
                self.add_row(row, -multiplier, program.lower.at[row])
        return True

    def add_row(self, row: int, multiplier: int, side: int) -> int:
        program = self.program
        for i in range(program.start.at[row], program.start.at[row + 1]):
            self.add_term(program.column.at[i], multiplier * program.coefficient.at[i])
        self.bound += multiplier * side
        return program.deadline.spend(program.start.at[row + 1] - program.start.at[row])

    def add_term(self, column: int, coefficient: int) -> int:
        if not self._is_listed[column]:
            self._is_listed[column] = 1
            self.support.push(column)
        self.coefficient[column] += coefficient
        return 0

    def slack(self) -> int:
        """The bound less the least activity within the current bounds. Below 0, none is left."""
        program, slack = self.program, self.bound
        for i in range(self.support.size):
            column = self.support.at[i]
            c = self.coefficient[column]
            slack -= c * (program.low[column] if c > 0 else program.high[column])
        return slack

    def weaken(self) -> int:
        """Replaces a term by its least value at the root, if it is auxiliary, fixed there or noise.

        Rounding the duals leaves a tiny coefficient on each basic column, which would only
        lengthen the explanations.
        """
        program, kept = self.program, 0
        for i in range(self.support.size):
            column = self.support.at[i]
            c = self.coefficient[column]
            size = abs(c) * (program.root_high[column] - program.root_low[column])
            if (
                program.variable[column] >= 0
                and size > (self.objective_multiplier or self.scale) >> 22
            ):
                self.support.at[kept] = column
                kept += 1
            else:
                self.bound -= c * (program.root_low[column] if c > 0 else program.root_high[column])
                self.coefficient[column] = 0
                self._is_listed[column] = 0
        self.support.size = kept
        return 0

    def terms(self) -> dict[int, int]:
        return {
            column: self.coefficient[column]
            for column in self.support.to_list()
            if self.coefficient[column]
        }

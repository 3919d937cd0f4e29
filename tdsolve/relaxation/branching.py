"""Chooses the next decision from the relaxation's solution."""

from __future__ import annotations

from math import inf

import cython

from tdsolve._native.arrays import Memory
from tdsolve.relaxation.program import IntegerProgram
from tdsolve.relaxation.simplex import Simplex


class FractionalBrancher(Memory):
    """Each rule returns whether it has a decision: `column >= bound` if `is_up`, else `<= bound`.

    A decision always narrows its column, and leaves it a value.
    """

    def __init__(self, program: IntegerProgram, simplex: Simplex, columns: set[int]) -> None:
        self._program, self._simplex = program, simplex
        self._may_branch = self.ints(self._program.width)
        for column in columns:
            self._may_branch[column] = self._program.variable[column] >= 0
        # At 2 * column + is_up: the objective's rise per unit, summed over that many trials.
        self._gain = self.reals(2 * self._program.width)
        self._trials = self.reals(2 * self._program.width)
        self._total_gain, self._total_trials = 1e-3, 1.0
        self.column, self.is_up, self.bound = -1, False, 0
        self._distance = self._objective = 0.0  # of the last decision, and before it

    def _fraction(self, column: int) -> float:
        """The fractional part of a column that search can branch on, or 0."""
        program = self._program
        value = program.point[column]
        if not self._may_branch[column] or not program.low[column] < value < program.high[column]:
            return 0
        whole = cython.cast(cython.long, value)
        if not program.low[column] <= whole < program.high[column]:  # doubles are coarse up there
            return 0
        return float(value - whole) if 1e-5 < value - whole < 1 - 1e-5 else 0.0

    def _decide(self, column: int, is_up: bool) -> int:
        self.column, self.is_up = column, is_up
        self.bound = cython.cast(cython.long, self._program.point[column]) + is_up
        self._distance = abs(self._program.point[column] - self.bound)
        self._objective = self._simplex.objective
        return 1

    def _pseudo_cost(self, column: int, is_up: bool) -> float:
        slot = 2 * column + is_up
        if self._trials[slot]:
            return self._gain[slot] / self._trials[slot]
        return self._total_gain / self._total_trials

    def learn(self, is_known: bool) -> None:
        """Notes the objective of the node that the last decision led to, if that is known."""
        if self._distance and is_known:
            gain = max(self._simplex.objective - self._objective, 0.0) / max(self._distance, 1e-2)
            self._gain[2 * self.column + self.is_up] += gain
            self._trials[2 * self.column + self.is_up] += 1
            self._total_gain += gain
            self._total_trials += 1
        self._distance = 0

    def fractions(self) -> int:
        """How many fractional columns search can branch on."""
        count = 0
        for column in range(self._program.width):
            count += self._fraction(column) > 0
        return count

    def dive(self) -> bool:
        """Towards a solution: rounds up the 0/1 column nearest to 1, or else rounds a wide one."""
        best, best_score, is_up = -1, -inf, True
        for column in range(self._program.width):
            fraction = self._fraction(column)
            if fraction:
                is_wide = self._program.span[column] > 1
                score = max(fraction, 1 - fraction) - 1 if is_wide else fraction
                if score > best_score:
                    best, best_score, is_up = column, score, not is_wide or fraction >= 0.5
        self._program.deadline.spend(self._program.width)
        return best >= 0 and self._decide(best, is_up) != 0

    def branch(self) -> bool:
        """Towards a proof: the column whose two branches have both raised the bound most so far.

        Source: Bénichou and others, "Experiments in mixed-integer linear programming", 1971.
        """
        best, best_score, is_up = -1, -1.0, True
        for column in range(self._program.width):
            fraction = self._fraction(column)
            if fraction:
                down = self._pseudo_cost(column, False) * fraction
                up = self._pseudo_cost(column, True) * (1 - fraction)
                score = (down + 1e-6) * (up + 1e-6)
                if score > best_score:
                    best, best_score, is_up = column, score, up <= down
        self._program.deadline.spend(self._program.width)
        return best >= 0 and self._decide(best, is_up) != 0

    def complete(self) -> bool:
        """With no fractional column left: moves an open column to its value, the nonzero first."""
        program, best = self._program, -1
        program.deadline.spend(program.width)
        for column in range(program.width):
            if self._may_branch[column] and program.low[column] < program.high[column]:
                best = column
                if program.point[column] > program.low[column] + 0.5:
                    break
        if best < 0:
            return False
        value = cython.cast(cython.long, program.point[best] + 0.5)
        self.column, self.is_up, self._distance = best, value > program.low[best], 0
        self.bound = max(program.low[best], min(value, program.high[best]))
        return True

"""Mixed-integer rounding cuts, from single rows and from the rows of the simplex tableau."""

from __future__ import annotations

from math import sqrt

from tdsolve import parameters
from tdsolve._native.arrays import LongList, Memory
from tdsolve.relaxation.combination import Combination
from tdsolve.relaxation.forms import CONSTANT, Form
from tdsolve.relaxation.program import IntegerProgram

_UNIT = 720720  # a multiple of 1 to 16, so that weights with such denominators stay exact
_MAX_DIVISORS = 8


def _rounded(coefficient: int, divisor: int, remainder: int) -> int:
    """The rounding function: superadditive, nondecreasing, and no larger in absolute value."""
    return coefficient // divisor * (divisor - remainder) + max(
        coefficient % divisor - remainder, 0
    )


class RoundingSeparator(Memory):
    """Derives a cut `form <= 0` from a weighted sum of rows.

    With a slack for each row the sum is an equation in integers. Each column is measured from the
    root bound nearest to the point, so none is negative, and applying `_rounded` to every
    coefficient and to the right side then gives a valid inequality. On a row of the tableau this
    is Gomory's mixed-integer cut.

    Source: Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs", 2001.
    """

    def __init__(self, program: IntegerProgram) -> None:
        self._program = program
        self._sum = Combination(program)
        self._is_flipped = self.ints(self._program.width)  # measured down from its upper bound
        self._sides = LongList()  # for each row of the sum, the side that its slack is from

    def from_row(self, row: int, sign: int) -> Form | None:
        """Tries as divisors the coefficients of the columns that lie between their bounds."""
        total = self._sum
        total.clear()
        total.rows.size = 0
        total.add_row(
            row, sign, self._program.upper.at[row] if sign > 0 else self._program.lower.at[row]
        )
        self._complement()
        divisors: list[int] = []
        for i in range(total.support.size):
            coefficient = total.coefficient[total.support.at[i]]
            divisor = abs(coefficient)
            if divisor > 1 and self._distance(total.support.at[i]) > 0.01:
                if len(divisors) < _MAX_DIVISORS and divisor not in divisors:
                    divisors.append(divisor)
        best, best_score = 0, 0.0
        for divisor in divisors + [d >> shift for d in divisors for shift in (1, 2) if d >> shift]:
            self._program.deadline.spend(4 * total.support.size)
            score = self._score(divisor)
            if score > best_score:
                best, best_score = divisor, score
        return self._cut(best) if best else None

    def from_tableau(self, rows: list[int], weights: list[float]) -> Form | None:
        total = self._sum
        if not total.add_up(rows, weights, 1, 0, _UNIT):
            return None
        self._add_slacks()
        self._complement()
        remainder = total.bound % total.scale
        if not total.scale // 100 < remainder < total.scale - total.scale // 100:
            return None
        return self._cut(total.scale)

    def _add_slacks(self) -> int:
        """Each row takes the side that the point is nearer to, whatever its multiplier's sign."""
        program, total = self._program, self._sum
        self._sides.size = total.bound = 0
        for i in range(total.rows.size):
            row = total.rows.at[i]
            activity = program.activity(row)
            is_upper = program.upper.at[row] - activity <= activity - program.lower.at[row]
            side = program.upper.at[row] if is_upper else program.lower.at[row]
            self._sides.push(side)
            total.bound += total.multipliers.at[i] * side
        return 0

    def _complement(self) -> int:
        program, total = self._program, self._sum
        for i in range(total.support.size):
            column = total.support.at[i]
            low, high = program.root_low[column], program.root_high[column]
            self._is_flipped[column] = 2 * program.point[column] > low + high
            total.bound -= total.coefficient[column] * (high if self._is_flipped[column] else low)
            if low == high:
                total.coefficient[column] = 0
            elif self._is_flipped[column]:
                total.coefficient[column] = -total.coefficient[column]
        return program.deadline.spend(10 * total.support.size + 200)

    def _restore(self) -> int:
        """Undoes `_complement`."""
        program, total = self._program, self._sum
        for i in range(total.support.size):
            column = total.support.at[i]
            if self._is_flipped[column]:
                total.coefficient[column] = -total.coefficient[column]
                total.bound += total.coefficient[column] * program.root_high[column]
            else:
                total.bound += total.coefficient[column] * program.root_low[column]
        return 0

    def _distance(self, column: int) -> float:
        """The point's value of a complemented column."""
        if self._is_flipped[column]:
            return self._program.root_high[column] - self._program.point[column]
        return self._program.point[column] - self._program.root_low[column]

    def _score(self, divisor: int) -> float:
        """The square of the distance by which the rounded sum cuts the point off."""
        total = self._sum
        remainder = total.bound % divisor
        excess, norm = -1.0 * _rounded(total.bound, divisor, remainder), 1e-9
        for i in range(total.support.size):
            c = _rounded(total.coefficient[total.support.at[i]], divisor, remainder)
            excess += c * self._distance(total.support.at[i])
            norm += c * c
        return excess * excess / norm if excess > 0 else 0

    def _cut(self, divisor: int) -> Form | None:
        program, total = self._program, self._sum
        remainder = total.bound % divisor
        total.bound = _rounded(total.bound, divisor, remainder)
        for i in range(total.support.size):
            column = total.support.at[i]
            total.coefficient[column] = _rounded(total.coefficient[column], divisor, remainder)
        self._restore()
        for i in range(total.rows.size):
            row = total.rows.at[i]
            if program.lower.at[row] < program.upper.at[row]:
                # The slack is sign * (side - activity), and has sign * multiplier in the sum.
                sign = 1 if self._sides.at[i] == program.upper.at[row] else -1
                weight = _rounded(sign * total.multipliers.at[i], divisor, remainder)
                total.add_row(row, -sign * weight, self._sides.at[i])
        return self._shrunk()

    def _shrunk(self) -> Form | None:
        """The sum with small coefficients, by division and rounding down, if it is still a cut."""
        total = self._sum
        self._complement()
        largest = common = 0
        for i in range(total.support.size):
            c = total.coefficient[total.support.at[i]]
            c = abs(c)
            largest = max(largest, c)
            while c:
                rest = common % c
                common, c = c, rest
        if not common:
            return None
        divisor = common
        if largest // common > parameters.LP_MAX_CUT_COEFFICIENT:
            divisor = largest // parameters.LP_MAX_CUT_COEFFICIENT + 1
        for i in range(total.support.size):
            column = total.support.at[i]
            c = total.coefficient[column]
            # Noise just below a multiple is rounded up, which the column's range pays for.
            rest = -c % divisor
            span = self._program.root_high[column] - self._program.root_low[column]
            if rest and rest <= (divisor >> 6) // span:
                total.bound += rest * span
                c += rest
            total.coefficient[column] = c // divisor
        total.bound //= divisor
        excess, norm = -1.0 * total.bound, 0.0
        for i in range(total.support.size):
            c = total.coefficient[total.support.at[i]]
            excess += c * self._distance(total.support.at[i])
            norm += 1.0 * c * c
        if excess <= parameters.LP_MIN_CUT_DEPTH * sqrt(norm):
            return None
        self._restore()
        self._program.deadline.spend(30 * total.support.size)
        form = total.terms()
        form[CONSTANT] = -total.bound
        return form

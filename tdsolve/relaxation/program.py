"""An integer program in 64-bit integers, with the bounds that its columns have in the search."""

from __future__ import annotations

import operator
from math import gcd, sqrt

import cython

from tdsolve import parameters
from tdsolve._native.arrays import IntList, LongList, Memory
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.engine.store import Store
from tdsolve.relaxation.forms import CONSTANT, Form, ProgramColumn

if not cython.compiled:
    OBJECTIVE = 0

_MAX_MAGNITUDE = 2**56


class IntegerProgram(Memory):
    """Rows `lower <= sum(coefficient * column) <= upper`, on integer columns in `0..span`.

    Each solution of the model that costs less than the upper bound satisfies every row. Row 0,
    OBJECTIVE, states that bound: the cost is at least `cost_unit * activity + cost_offset`.

    Both sides of a row are finite, since a missing one is its least or greatest activity. Its
    `magnitude` is at least any side plus any partial activity, in absolute value. So a sum of rows
    cannot overflow if the sum of their magnitudes does not.
    """

    def __init__(self, columns: list[ProgramColumn], cost: Form, deadline: Deadline) -> None:
        self.columns, self.width, self.deadline = columns, len(columns), deadline
        self.variable = self.ints_of([column.variable for column in columns])
        self.is_indicator = self.ints_of([column.is_indicator for column in columns])
        self.value = self.longs_of([column.value for column in columns])
        spans = [column.span for column in columns]
        self.span = self.longs_of(spans)
        self.low, self.high = self.longs(self.width), self.longs_of(spans)
        self.root_low, self.root_high = self.longs(self.width), self.longs_of(spans)
        self.point = self.reals(self.width)  # the last solution of the relaxation
        # Row r has the entries from `start[r]` to `start[r + 1]`.
        self.start, self.column, self.coefficient = IntList(), IntList(), LongList()
        self.lower, self.upper, self.magnitude = LongList(), LongList(), LongList()
        self.start.push(0)
        terms = {column: c for column, c in cost.items() if column != CONSTANT}
        self.cost_offset = cost.get(CONSTANT, 0)
        self.cost_unit = self._divisor(terms)
        terms = self._divided(terms, self.cost_unit)
        if not self._fits(terms):
            self.cost_offset += self.cost_unit * self._range(terms)[0]
            terms = {}
        self._least_activity, self.highest_activity = self._range(terms)  # of the objective
        self._append(terms, self._least_activity, self.highest_activity)

    @property
    def height(self) -> int:
        return self.lower.size

    def _range(self, terms: Form) -> tuple[int, int]:
        ends = [c * self.columns[column].span for column, c in terms.items()]
        least = sum([end for end in ends if end < 0])
        return least, sum(ends) - least

    def _fits(self, terms: Form) -> bool:
        least, most = self._range(terms)
        return most - least <= _MAX_MAGNITUDE

    def _divisor(self, terms: Form) -> int:
        """The common divisor of the coefficients, or a multiple that makes them small enough."""
        divisor = gcd(*terms.values()) or 1
        largest = max(map(operator.abs, terms.values()), default=1) // divisor
        return divisor * (1 + (largest - 1) // parameters.LP_MAX_COEFFICIENT)

    def _divided(self, terms: Form, divisor: int) -> Form:
        """No column is negative, so rounding the coefficients down never raises the activity."""
        if divisor == 1:
            return terms
        return {column: c // divisor for column, c in terms.items() if c // divisor}

    def add_form(self, form: Form, is_equation: bool = False) -> list[int]:
        """Adds `form <= 0` or `form = 0`, and returns the new rows.

        It weakens a row with huge coefficients, and leaves out one that the bounds imply or that
        could overflow.
        """
        self.deadline.spend(800 + 60 * len(form))
        terms = dict(form)
        bound = -terms.pop(CONSTANT, 0)
        divisor = self._divisor(terms)
        if is_equation and divisor > 1 and gcd(*form.values()) % divisor:
            opposite = {column: -c for column, c in form.items()}
            return self.add_form(form) + self.add_form(opposite)
        terms, bound = self._divided(terms, divisor), bound // divisor
        least, most = self._range(terms)
        if most - least > _MAX_MAGNITUDE:
            return []
        bound = max(least - 1, min(bound, most + 1))  # beyond the activities, all say the same
        lower = bound if is_equation else min(least, bound)
        if lower <= least and bound >= most:
            return []
        self._append(terms, lower, bound)
        return [self.height - 1]

    def _append(self, terms: Form, lower: int, upper: int) -> None:
        for column, coefficient in terms.items():
            self.column.push(column)
            self.coefficient.push(coefficient)
        least, most = self._range(terms)
        self.start.push(self.column.size)
        self.lower.push(lower)
        self.upper.push(upper)
        self.magnitude.push(2 * (most - least + 1))

    def terms(self, row: int) -> Form:
        entries = range(self.start.at[row], self.start.at[row + 1])
        return {self.column.at[i]: self.coefficient.at[i] for i in entries}

    def sides(self, row: int) -> tuple[int, int]:
        return self.lower.at[row], self.upper.at[row]

    def bounds(self, column: int) -> tuple[int, int]:
        return self.low[column], self.high[column]

    def root_bounds(self, column: int) -> tuple[int, int]:
        return self.root_low[column], self.root_high[column]

    def values(self) -> list[float]:
        return [self.point[column] for column in range(self.width)]

    def require_cost_below(self, upper_bound: int | None) -> None:
        self.upper.at[OBJECTIVE] = self.highest_activity
        if upper_bound is not None:
            highest = (upper_bound - 1 - self.cost_offset) // self.cost_unit
            self.upper.at[OBJECTIVE] = max(
                min(highest, self.highest_activity), self._least_activity - 1
            )

    def read_bounds(self, store: Store) -> int:
        """Copies the domains into `low` and `high`. Those of level 0 hold from then on."""
        for column in range(self.width):
            x = self.variable[column]
            if x < 0:
                continue
            if self.is_indicator[column]:
                high = 1 if store.contains(x, self.value[column]) else 0
                low = high if store.size[x] == 1 else 0
            else:
                low, high = store.min[x] - self.value[column], store.max[x] - self.value[column]
            self.low[column], self.high[column] = low, high
            if store.level == 0:
                self.root_low[column], self.root_high[column] = low, high
        return self.deadline.spend(self.width + 10)

    def activity_range(self, row: int) -> tuple[int, int]:
        least = most = 0
        for i in range(self.start.at[row], self.start.at[row + 1]):
            if self.coefficient.at[i] < 0:
                least += self.coefficient.at[i] * self.span[self.column.at[i]]
            else:
                most += self.coefficient.at[i] * self.span[self.column.at[i]]
        return least, most

    def activity(self, row: int) -> float:
        """At the point."""
        total = 0.0
        for i in range(self.start.at[row], self.start.at[row + 1]):
            total += self.coefficient.at[i] * self.point[self.column.at[i]]
        return total

    def violation(self, row: int) -> float:
        """The distance from the point to the row, or 0 if the point satisfies it."""
        excess = self.activity(row)
        excess = max(excess - self.upper.at[row], self.lower.at[row] - excess)
        if excess <= 1e-6:
            return 0
        norm = 0
        for i in range(self.start.at[row], self.start.at[row + 1]):
            size = self.coefficient.at[i]
            norm += size * size
        return excess / sqrt(max(norm, 1.0))

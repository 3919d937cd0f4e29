"""The state of a local search: a value for each variable, and a trail to undo a move."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import cython

from tdsolve._native.arrays import LongList, Memory
from tdsolve._native.deadline import Deadline
from tdsolve._native.rng import Rng
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model

if not cython.compiled:
    LOW, HIGH, BEFORE, RANGE = range(4)  # a range, and how many values of its set come before it


class ValueSets:
    """Numbered sets of integers, as sorted ranges. Only `size` and `has` take an empty one."""

    def __init__(self) -> None:
        self._ranges, self._starts = LongList(), LongList()
        self._starts.push(0)
        self._numbers: dict[Domain, int] = {}

    def number(self, domain: Domain) -> int:
        if domain not in self._numbers:
            self._numbers[domain] = len(self._numbers)
            before = 0
            for low, high in domain.ranges:
                self._ranges.push(low)
                self._ranges.push(high)
                self._ranges.push(before)
                before += high - low + 1
            self._starts.push(self._ranges.size // RANGE)
        return self._numbers[domain]

    def size(self, number: int) -> int:
        if self._starts.at[number] == self._starts.at[number + 1]:
            return 0
        last, ranges = RANGE * (self._starts.at[number + 1] - 1), self._ranges.at
        return ranges[last + BEFORE] + ranges[last + HIGH] - ranges[last + LOW] + 1

    def _range_at(self, number: int, field: int, key: int) -> int:
        """Where the last range starts whose field is at most the key, or else the first."""
        first, last = self._starts.at[number], self._starts.at[number + 1] - 1
        while first < last:
            middle = (first + last + 1) >> 1
            if self._ranges.at[RANGE * middle + field] <= key:
                first = middle
            else:
                last = middle - 1
        return RANGE * first

    def has(self, number: int, value: int) -> bool:
        if self._starts.at[number] == self._starts.at[number + 1]:
            return False
        at = self._range_at(number, LOW, value)
        return self._ranges.at[at + LOW] <= value <= self._ranges.at[at + HIGH]

    def at_most(self, number: int, value: int) -> int:
        """The greatest member up to the value, or else the least."""
        at = self._range_at(number, LOW, value)
        return max(self._ranges.at[at + LOW], min(value, self._ranges.at[at + HIGH]))

    def at_least(self, number: int, value: int) -> int:
        """The least member from the value on, or else the greatest."""
        at, ranges = self._range_at(number, LOW, value), self._ranges.at
        if value > ranges[at + HIGH] and at + RANGE < RANGE * self._starts.at[number + 1]:
            return ranges[at + RANGE + LOW]
        return max(ranges[at + LOW], min(value, ranges[at + HIGH]))

    def nearest(self, number: int, value: int) -> int:
        below = self.at_most(number, value)
        if below >= value:
            return below
        above = self.at_least(number, value)
        return above if above - value < value - below else below

    def value_at(self, number: int, rank: int) -> int:
        at = self._range_at(number, BEFORE, rank)
        return self._ranges.at[at + LOW] + rank - self._ranges.at[at + BEFORE]


class Assignment(Memory):
    """A value for each variable, always within its domain, and the counters that depend on them.

    All are trailed `cells`. Cell x is the value of x, and cell `count + x` is the `step` before
    which x is tabu. Measures own the rest. A measure proposes a change by one of the `suggest`
    methods, which return whether the variable can take it.
    """

    def __init__(
        self, model: Model, costs: Mapping[int, int], seed: int, deadline: Deadline
    ) -> None:
        self.domains = list(model.domains)
        self.count = len(self.domains)
        self.degrees = model.constraints.degrees(self.count)
        self.costs = dict(costs)  # the objective's coefficients
        self.shared: dict[Any, Any] = {}  # what several measures can use, such as a table
        self.deadline, self.random, self.sets = deadline, Rng(seed), ValueSets()
        self.low = self.longs_of([domain.low for domain in self.domains])
        self.high = self.longs_of([domain.high for domain in self.domains])
        self.domain_of = self.ints_of([self.sets.number(domain) for domain in self.domains])
        self._storage_of_cells = LongList()
        self.trail = LongList()  # pairs of a cell and its old value
        self.changes = LongList()  # a variable, its old value and its new one, not yet propagated
        self.trail.reserve(1)  # a list has no view until it has room
        self.changes.reserve(1)
        self.work = self.step = 0  # the work is not yet charged to the deadline
        self.suggested, self.suggested_value = -1, 0
        self.is_shift = False  # whether the suggestion moves a quantity just as far as is needed
        self.new_cells(2 * self.count + 1)

    def new_cells(self, count: int) -> int:
        """Adds that many cells, and returns the first. A copy of `cells` is then stale."""
        first = self._storage_of_cells.size
        self._storage_of_cells.resize(first + count)
        self.cells = self._storage_of_cells.at
        return first

    def write(self, cell: int, value: int) -> int:
        size = self.trail.size
        if size + 2 > self.trail.capacity:
            self.trail.reserve(size + 2)
        self.trail.at[size], self.trail.at[size + 1] = cell, self.cells[cell]
        self.trail.size = size + 2
        self.cells[cell] = value
        return 0

    def assign(self, x: int, value: int) -> int:
        if value != self.cells[x]:
            size = self.changes.size
            if size + 3 > self.changes.capacity:
                self.changes.reserve(size + 3)
            changes = self.changes.at
            changes[size], changes[size + 1], changes[size + 2] = x, self.cells[x], value
            self.changes.size = size + 3
            self.write(x, value)
        return 0

    def undo_to(self, mark: int) -> None:
        trail, cells, size = self.trail.at, self.cells, self.trail.size
        self.work += (size - mark) >> 2
        while size > mark:
            size -= 2
            cells[trail[size]] = trail[size + 1]
        self.trail.size = size

    def allows(self, x: int, value: int) -> bool:
        return self.sets.has(self.domain_of[x], value)

    def nearest(self, x: int, value: int) -> int:
        return self.sets.nearest(self.domain_of[x], value)

    def draw(self, number: int) -> int:
        """A random member of that set."""
        return self.sets.value_at(number, self.random.below(self.sets.size(number)))

    def is_free(self, x: int) -> bool:
        """Whether it is neither fixed nor tabu."""
        return self.low[x] < self.high[x] and self.cells[self.count + x] <= self.step

    def suggest(self, x: int, value: int) -> bool:
        self.suggested, self.suggested_value, self.is_shift = x, value, False
        self.work += 4
        return value != self.cells[x] and self.is_free(x) and self.allows(x, value)

    def suggest_any(self, x: int) -> bool:
        """Suggests any other value."""
        if not self.is_free(x):
            return False
        domain = self.domain_of[x]
        value = self.sets.value_at(domain, self.random.below(self.sets.size(domain) - 1))
        return self.suggest(x, self.high[x] if value == self.cells[x] else value)

    def suggest_shift(self, x: int, amount: int) -> bool:
        """Suggests the first value that is so far from the present one, or else the bound."""
        if amount > 0:
            value = self.sets.at_least(self.domain_of[x], self.cells[x] + amount)
        else:
            value = self.sets.at_most(self.domain_of[x], self.cells[x] + amount)
        is_possible = self.suggest(x, value)
        self.is_shift = self.high[x] - self.low[x] > 1
        return is_possible

    def values(self) -> list[int]:
        return [self.cells[x] for x in range(self.count)]

"""The measures of count, cardinality, binPacking, allDifferent and nValues."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import cast

from tdsolve._native.arrays import IntList
from tdsolve.local_search.assignment import Assignment
from tdsolve.local_search.measures.base import FunctionMeasure, Measure
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.comparison import AllDifferent
from tdsolve.model.constraints.counting import Cardinality, Count, NValues
from tdsolve.model.constraints.packing import BinPacking
from tdsolve.model.domain import Domain
from tdsolve.model.flat import numbers_in
from tdsolve.model.terms import Call


def measure_count(state: Assignment, constraint: Count) -> list[Measure]:
    (result,) = numbers_in([constraint.condition.operand])
    members = Domain.of(cast(Sequence[int], constraint.values))
    return [CountMeasure(state, numbers_in(constraint.terms), result, members)]


def measure_cardinality(state: Assignment, constraint: Cardinality) -> list[Measure]:
    items, counts = numbers_in(constraint.terms), [each.operand for each in constraint.occurs]
    bins = zip(cast(Sequence[int], constraint.values), numbers_in(counts), strict=True)
    return [LoadMeasure(state, items, [1] * len(items), sorted(bins))]


def measure_bin_packing(state: Assignment, constraint: BinPacking) -> list[Measure]:
    loads = numbers_in([each.operand for each in cast(Sequence[Condition], constraint.loads)])
    bins = list(enumerate(loads, constraint.start))
    return [LoadMeasure(state, numbers_in(constraint.terms), constraint.sizes, bins)]


def measure_all_different(state: Assignment, constraint: AllDifferent) -> list[Measure]:
    offsets = [cast(int, t.args[1]) if isinstance(t, Call) else 0 for t in constraint.terms]
    return [DistinctMeasure(state, constraint.scope(), constraint.excepted, -1, offsets)]


def measure_n_values(state: Assignment, constraint: NValues) -> list[Measure]:
    (result,) = numbers_in([constraint.condition.operand])
    return [DistinctMeasure(state, numbers_in(constraint.terms), constraint.excepted, result)]


class CountMeasure(FunctionMeasure):
    """The number of terms whose value is a member of a set."""

    def __init__(self, state: Assignment, terms: list[int], result: int, members: Domain) -> None:
        FunctionMeasure.__init__(self, state, terms, result)
        self._members, self._count_cell = self.state.sets.number(members), self.state.new_cells(1)
        self.scale = 1.0

    def reset(self) -> int:
        cells = self.state.cells
        cells[self._count_cell] = 0
        for i in range(self.arity - 1):
            cells[self._count_cell] += self.state.sets.has(self._members, cells[self.scope[i]])
        return 0

    def notice(self, position: int, old: int, new: int) -> int:
        if position == self.arity - 1:
            return True
        is_member = self.state.sets.has(self._members, new)
        if is_member == self.state.sets.has(self._members, old):
            return False
        self.state.write(self._count_cell, self.compute() + (1 if is_member else -1))
        return True

    def compute(self) -> int:
        return self.state.cells[self._count_cell]

    def steer(self, x: int, target: int) -> int:
        wants_more = target > self.compute()
        position = self.pick(self.arity - 1, wants_more)
        if position < 0:
            return False
        if wants_more and self.state.sets.size(self._members):
            return self.state.suggest(self.scope[position], self.state.draw(self._members))
        return self.state.suggest_any(self.scope[position])

    def is_candidate(self, position: int, key: int) -> bool:
        x = self.scope[position]
        is_member = self.state.sets.has(self._members, self.state.cells[x])
        return is_member != key and self.state.is_free(x)


class LoadMeasure(Measure):
    """The total distance between the sizes of the items in each bin and that bin's load variable.

    `bins` has the value and the load variable of each, by value. The loads follow the items.
    """

    def __init__(
        self, state: Assignment, items: list[int], sizes: Sequence[int], bins: list[tuple[int, int]]
    ) -> None:
        Measure.__init__(self, state, items + [load for _, load in bins])
        self._items, self._bins = len(items), len(bins)
        self._sizes, self._values = self.longs_of(sizes), self.longs_of([v for v, _ in bins])
        self._is_defined = self.ints(self._bins)
        self._load_cells = self.state.new_cells(self._bins)
        self._error_cells = self.state.new_cells(self._bins)
        self._total_cell = self.state.new_cells(1)
        self._changed = IntList()  # the bins whose errors are out of date
        self._bin = 0  # the one that `pick` asks about
        self.scale = max(sum(sizes) / max(len(sizes), 1), 1.0)
        fixed = sum([self.state.domains[load].size == 1 for _, load in bins])
        self._keeps_counts = len(set(sizes)) == 1 and fixed >= max(len(bins) - 1, 1)

    def results(self) -> list[int]:
        return list(range(self._items, self.arity))

    def define(self, position: int) -> None:
        self._is_defined[position - self._items] = True

    def permuted(self) -> list[int]:
        return self.variables[: self._items] if self._keeps_counts else []

    def _bin_of(self, value: int) -> int:
        first, last = 0, self._bins - 1
        if last < 0:
            return -1
        if self._values[last] - self._values[0] == last:
            return value - self._values[0] if self._values[0] <= value <= self._values[last] else -1
        while first < last:
            middle = (first + last) >> 1
            if self._values[middle] < value:
                first = middle + 1
            else:
                last = middle
        return first if self._values[first] == value else -1

    def reset(self) -> int:
        cells = self.state.cells
        cells[self._total_cell] = 0
        for b in range(self._bins):
            cells[self._load_cells + b] = cells[self._error_cells + b] = 0
            self._changed.push(b)
        for i in range(self._items):
            self._add(cells[self.scope[i]], self._sizes[i])
        return 0

    def _add(self, value: int, size: int) -> int:
        b = self._bin_of(value)
        if b >= 0:
            self.state.write(self._load_cells + b, self.state.cells[self._load_cells + b] + size)
            self._changed.push(b)
        return 0

    def notice(self, position: int, old: int, new: int) -> int:
        if position < self._items:
            self._add(old, -self._sizes[position])
            self._add(new, self._sizes[position])
        else:
            self._changed.push(position - self._items)
        return True

    def evaluate(self) -> int:
        state, cells = self.state, self.state.cells
        state.work += 4 * self._changed.size
        while self._changed.size:
            b = self._changed.pop()
            y, load = self.scope[self._items + b], cells[self._load_cells + b]
            if self._is_defined[b] and load != cells[y]:
                state.assign(y, state.nearest(y, load))
            error = load - cells[y]
            change = abs(error) - cells[self._error_cells + b]
            if change:
                state.write(self._error_cells + b, cells[self._error_cells + b] + change)
                state.write(self._total_cell, cells[self._total_cell] + change)
        return cells[self._total_cell]

    def repair(self) -> int:
        state = self.state
        self._bin = -1
        b = self.pick(self._bins, 0)
        if b < 0:
            return False
        y = self.scope[self._items + b]
        if not self._is_defined[b] and state.random.below(2):
            if state.suggest_shift(y, state.cells[self._load_cells + b] - state.cells[y]):
                return True
        return self._move_towards(b, state.cells[y])

    def steer(self, x: int, target: int) -> int:
        for b in range(self._bins):
            if self.scope[self._items + b] == x:
                return self._move_towards(b, target)
        return False

    def _move_towards(self, b: int, target: int) -> int:
        """Suggests an item to put in the bin, or to move to another: one that lacks, if it can."""
        state, cells = self.state, self.state.cells
        wants_more = target > cells[self._load_cells + b]
        self._bin = b
        position = self.pick(self._items, wants_more)
        if position < 0:
            return False
        x = self.scope[position]
        if wants_more:
            return state.suggest(x, self._values[b])
        self._bin = -1
        other = self.pick(self._bins, 1) if state.random.below(2) else -1
        return (other >= 0 and state.suggest(x, self._values[other])) or state.suggest_any(x)

    def is_candidate(self, position: int, key: int) -> bool:
        """Whether an item can enter `_bin` (key 1) or leave it (key 0).

        With no `_bin`, whether a bin has too little (key 1) or any error (key 0).
        """
        cells = self.state.cells
        if self._bin < 0:
            lack = cells[self.scope[self._items + position]] - cells[self._load_cells + position]
            return lack > 0 if key else lack != 0
        x, value = self.scope[position], self._values[self._bin]
        return (cells[x] != value) == key and self.state.is_free(x) and self.state.allows(x, value)


class DistinctMeasure(Measure):
    """For allDifferent, the terms that repeat a value. With a result, as nValues has, its distance
    from the number of distinct values.

    A term is a variable plus an offset. Values are counted in an array, or if they span too
    much, in a copy of the terms.
    """

    def __init__(
        self,
        state: Assignment,
        terms: list[int],
        excepted: Iterable[int],
        result: int = -1,
        offsets: Sequence[int] = (),
    ) -> None:
        Measure.__init__(self, state, terms if result < 0 else [*terms, result])
        self._terms, self._result, self._defines = len(terms), result, False
        self._excepted = self.state.sets.number(Domain.of(excepted))
        offsets = offsets or [0] * len(terms)
        self._offsets, self._has_offsets = self.longs_of(offsets), any(offsets)
        shifted = list(zip([self.state.domains[x] for x in terms], offsets, strict=True))
        self._low = min([domain.low + offset for domain, offset in shifted], default=0)
        high = max([domain.high + offset for domain, offset in shifted], default=0)
        self._span = high - self._low + 1
        if self._span > 32 * self._terms:
            self._span = 0
        self._count_cells = self.state.new_cells(self._span)
        self._copy_cells = self.state.new_cells(0 if self._span else self._terms)
        self._distinct_cell, self._repeat_cell = self.state.new_cells(1), self.state.new_cells(1)

    def results(self) -> list[int]:
        return [self._terms] if self._result >= 0 else []

    def define(self, position: int) -> None:
        self._defines = True

    def permuted(self) -> list[int]:
        return self.variables if self._result < 0 and not self._has_offsets else []

    def _occurrences(self, value: int) -> int:
        cells = self.state.cells
        if self._span:
            return cells[self._count_cells + value - self._low]
        found = 0
        for i in range(self._terms):
            found += cells[self._copy_cells + i] == value
        self.state.work += self._terms >> 2
        return found

    def _count(self, value: int, before: int, change: int) -> int:
        """Counts one more or one fewer of a value that occurred so many times."""
        if self._span:
            self.state.write(self._count_cells + value - self._low, before + change)
        if not self.state.sets.has(self._excepted, value):
            cell = self._repeat_cell if min(before, before + change) else self._distinct_cell
            self.state.write(cell, self.state.cells[cell] + change)
        return 0

    def reset(self) -> int:
        cells = self.state.cells
        cells[self._distinct_cell] = cells[self._repeat_cell] = 0
        for v in range(self._span):
            cells[self._count_cells + v] = 0
        for i in range(0 if self._span else self._terms):
            cells[self._copy_cells + i] = self._low - 1
        for i in range(self._terms):
            value = cells[self.scope[i]] + self._offsets[i]
            self._count(value, self._occurrences(value), 1)
            if not self._span:
                cells[self._copy_cells + i] = value
                self.state.deadline.spend(1 + (self._terms >> 2))
        return 0

    def notice(self, position: int, old: int, new: int) -> int:
        if position < self._terms:
            old, new = old + self._offsets[position], new + self._offsets[position]
            self._count(old, self._occurrences(old), -1)
            self._count(new, self._occurrences(new), 1)
            self.state.work += 4
            if not self._span:
                self.state.write(self._copy_cells + position, new)
        return True

    def evaluate(self) -> int:
        cells = self.state.cells
        if self._result < 0:
            return cells[self._repeat_cell]
        distinct = cells[self._distinct_cell]
        if self._defines:
            self.state.assign(self._result, self.state.nearest(self._result, distinct))
        error = distinct - cells[self._result]
        return abs(error)

    def repair(self) -> int:
        state = self.state
        if self._result < 0:
            return self._spread()
        if not self._defines and state.random.below(2):
            if state.suggest(self._result, state.cells[self._distinct_cell]):
                return True
        return self.steer(self._result, state.cells[self._result])

    def steer(self, x: int, target: int) -> int:
        return self._spread() if target > self.state.cells[self._distinct_cell] else self._gather()

    def is_candidate(self, position: int, key: int) -> bool:
        """Whether the term repeats a value, or for nValues adds none."""
        x = self.scope[position]
        value = self.state.cells[x] + self._offsets[position]
        if self.state.sets.has(self._excepted, value):
            return self._result >= 0 and self.state.is_free(x)
        return self._occurrences(value) > 1 and self.state.is_free(x)

    def _spread(self) -> int:
        """Suggests another value for a repeated one: an unused one, if it comes across one."""
        state = self.state
        position = self.pick(self._terms, 0)
        if position < 0:
            return False
        x, offset = self.scope[position], self._offsets[position]
        for _ in range(min(state.sets.size(state.domain_of[x]), 200)):
            if state.suggest_any(x) and self._occurrences(state.suggested_value + offset) == 0:
                return True
        return state.suggest_any(x)

    def _gather(self) -> int:
        """Suggests that a term with a rare value takes that of another."""
        state, cells = self.state, self.state.cells
        if self._terms == 0:
            return False
        x = self.scope[state.random.below(self._terms)]
        for _ in range(8):
            y = self.scope[state.random.below(self._terms)]
            if self._occurrences(cells[y]) < self._occurrences(cells[x]):
                x = y
        y = self.scope[state.random.below(self._terms)]
        return state.suggest(x, cells[y]) or state.suggest_any(x)

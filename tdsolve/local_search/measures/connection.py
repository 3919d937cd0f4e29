"""The measures of element, channel and circuit."""

from __future__ import annotations

from tdsolve import parameters
from tdsolve.local_search.assignment import Assignment
from tdsolve.local_search.measures.base import FunctionMeasure, Measure
from tdsolve.local_search.measures.counting import DistinctMeasure
from tdsolve.model.constraints.connection import Channel, Circuit
from tdsolve.model.flat import FlatElement, numbers_in


def measure_element(state: Assignment, constraint: FlatElement) -> list[Measure]:
    return [ElementMeasure(state, constraint)]


def measure_channel(state: Assignment, constraint: Channel) -> list[Measure]:
    distinct = DistinctMeasure(state, numbers_in(constraint.first), ())
    return [distinct, ChannelMeasure(state, constraint)]


def measure_circuit(state: Assignment, constraint: Circuit) -> list[Measure]:
    successors = numbers_in(constraint.terms)
    subtours = SubtourMeasure(state, successors, constraint.start)
    return [DistinctMeasure(state, successors, ()), subtours]


class ElementMeasure(FunctionMeasure):
    """The term that an index selects. The index follows the terms."""

    def __init__(self, state: Assignment, element: FlatElement) -> None:
        inputs = numbers_in((*element.terms, element.index))
        FunctionMeasure.__init__(self, state, inputs, element.result.number)
        self._index, self._count = element.index.number, len(element.terms)
        self._start = element.start
        self.is_graded = self.state.domains[self.result].size > parameters.LOCAL_MAX_NAMES
        if not self.is_graded:
            self.scale = 1.0

    def notice(self, position: int, old: int, new: int) -> int:
        return position >= self._count or position == self.state.cells[self._index] - self._start

    def compute(self) -> int:
        cells = self.state.cells
        return cells[self.scope[cells[self._index] - self._start]]

    def steer(self, x: int, target: int) -> int:
        state = self.state
        y = self.scope[state.cells[self._index] - self._start]
        if state.random.below(3) and state.suggest_shift(y, target - state.cells[y]):
            return True
        position = self.pick(self._count, target)
        return position >= 0 and state.suggest(self._index, self._start + position)

    def is_candidate(self, position: int, key: int) -> bool:
        """Whether the index can select it, and it is the key or, as a quantity, lies that way."""
        value, present = self.state.cells[self.scope[position]], self.compute()
        is_towards = self.is_graded and value != present and (value > present) == (key > present)
        if value != key and not is_towards:
            return False
        return self.state.allows(self._index, self._start + position)


class ChannelMeasure(Measure):
    """The number of terms of the first list to which the second does not point back."""

    def __init__(self, state: Assignment, channel: Channel) -> None:
        Measure.__init__(self, state, numbers_in(channel.first + channel.second))
        self._count, self._others = len(channel.first), len(channel.second)
        self._first_start, self._second_start = channel.first_start, channel.second_start
        self._is_defined = self.ints(self._others)
        self._sources = self.ints(self._others)  # a term that points to each of the second list

    def results(self) -> list[int]:
        return list(range(self._count, self.arity)) if self._count == self._others else []

    def define(self, position: int) -> None:
        self._is_defined[position - self._count] = True

    def evaluate(self) -> int:
        state, cells = self.state, self.state.cells
        for j in range(self._others):
            self._sources[j] = 0
        for i in range(self._count):
            self._sources[cells[self.scope[i]] - self._second_start] = i
        for j in range(self._others):
            y, source = self.scope[self._count + j], self._first_start + self._sources[j]
            if self._is_defined[j] and cells[y] != source:
                state.assign(y, state.nearest(y, source))
        wrong = 0
        for i in range(self._count):
            wrong += self.is_candidate(i, 0)
        state.work += self.arity
        return wrong

    def is_candidate(self, position: int, key: int) -> bool:
        cells = self.state.cells
        y = self.scope[self._count + cells[self.scope[position]] - self._second_start]
        return cells[y] != self._first_start + position

    def repair(self) -> int:
        state = self.state
        i = self.pick(self._count, 0)
        if i < 0:
            return False
        j = state.cells[self.scope[i]] - self._second_start
        if not self._is_defined[j] and state.random.below(2):
            return state.suggest(self.scope[self._count + j], self._first_start + i)
        return state.suggest_any(self.scope[i])

    def steer(self, x: int, target: int) -> int:
        for j in range(self._others):
            if self.scope[self._count + j] == x and 0 <= target - self._first_start < self._count:
                source = self.scope[target - self._first_start]
                return self.state.suggest(source, self._second_start + j)
        return False


class SubtourMeasure(Measure):
    """How far the number of cycles of successors is from 1. Loops do not count.

    It goes with an allDifferent on the successors.
    """

    def __init__(self, state: Assignment, successors: list[int], start: int) -> None:
        Measure.__init__(self, state, successors)
        self.start = start
        self._walk_of = self.ints(self.arity)  # the vertex from which each one was reached

    def evaluate(self) -> int:
        cells, walk_of, cycles = self.state.cells, self._walk_of, 0
        for v in range(self.arity):
            walk_of[v] = -1
        for first in range(self.arity):
            if walk_of[first] < 0:
                v = first
                while walk_of[v] < 0:
                    walk_of[v] = first
                    v = cells[self.scope[v]] - self.start
                cycles += walk_of[v] == first and cells[self.scope[v]] - self.start != v
        self.state.work += self.arity
        return cycles - 1 if cycles else 1

    def repair(self) -> int:
        """Suggests an arc to another cycle. Exchanging the successors then joins the two."""
        state = self.state
        self.evaluate()
        for _ in range(self.arity):
            v = state.random.below(self.arity)
            if state.suggest_any(self.scope[v]):
                if self._walk_of[state.suggested_value - self.start] != self._walk_of[v]:
                    return True
        return Measure.repair(self)

"""The measures of pairs of tasks, noOverlap and cumulative. None depends on the horizon."""

from __future__ import annotations

import cython

from tdsolve.local_search.assignment import Assignment
from tdsolve.local_search.measures.base import Measure
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.flat import DisjunctivePair, OptionalPair, numbers_in

if not cython.compiled:
    ORIGIN, LENGTH, HEIGHT, TASK = range(4)
    FIRST, FIRST_LENGTH, SECOND, SECOND_LENGTH, ORDER = range(5)


def measure_pair(state: Assignment, constraint: DisjunctivePair | OptionalPair) -> list[Measure]:
    return [PairMeasure(state, constraint)]


def measure_no_overlap(state: Assignment, constraint: NoOverlap) -> list[Measure]:
    return [OverlapMeasure(state, constraint)]


def measure_cumulative(state: Assignment, constraint: Cumulative) -> list[Measure]:
    return [OverloadMeasure(state, constraint)]


def _typical(state: Assignment, variables: list[int]) -> float:
    """The mean of the middles of their domains, and at least 1."""
    ends = [state.domains[x].low + state.domains[x].high for x in variables]
    return max(sum(ends) / max(2 * len(ends), 1), 1.0)


def separate(state: Assignment, origin: int, length: int, later: int) -> int:
    """Suggests a change after which a task ends by the time `later`. All three are variables."""
    overrun = state.cells[origin] + state.cells[length] - state.cells[later]
    choice = state.random.below(5)
    if choice == 0 and state.suggest_shift(length, -overrun):
        return True
    if choice & 1 and state.suggest_shift(origin, -overrun):
        return True
    return state.suggest_shift(later, overrun) or state.suggest_shift(origin, -overrun)


class PairMeasure(Measure):
    """By how much the earlier of two tasks overruns the start of the other, unless one is empty."""

    def __init__(self, state: Assignment, pair: DisjunctivePair | OptionalPair) -> None:
        terms = pair.first, pair.first_length, pair.second, pair.second_length, pair.order
        Measure.__init__(self, state, numbers_in(terms))
        self._defines = False
        self.scale = _typical(state, numbers_in([pair.first_length, pair.second_length]))

    def results(self) -> list[int]:
        return [ORDER]

    def define(self, position: int) -> None:
        self._defines = True

    def _overrun(self, order: int) -> int:
        cells, scope = self.state.cells, self.scope
        if order:
            return cells[scope[FIRST]] + cells[scope[FIRST_LENGTH]] - cells[scope[SECOND]]
        return cells[scope[SECOND]] + cells[scope[SECOND_LENGTH]] - cells[scope[FIRST]]

    def evaluate(self) -> int:
        cells, scope = self.state.cells, self.scope
        if self._defines:
            self.state.assign(scope[ORDER], cells[scope[FIRST]] < cells[scope[SECOND]])
        if cells[scope[FIRST_LENGTH]] == 0 or cells[scope[SECOND_LENGTH]] == 0:
            return 0
        return max(self._overrun(cells[scope[ORDER]]), 0)

    def repair(self) -> int:
        order = self.scope[ORDER]
        if self.state.random.below(4):
            return self.steer(order, self.state.cells[order])
        if self._defines:
            return self.steer(order, 1 - self.state.cells[order])
        return self.state.suggest_any(order)

    def steer(self, x: int, target: int) -> int:
        scope = self.scope
        if target:
            return separate(self.state, scope[FIRST], scope[FIRST_LENGTH], scope[SECOND])
        return separate(self.state, scope[SECOND], scope[SECOND_LENGTH], scope[FIRST])


class OverlapMeasure(Measure):
    """The sum, over the pairs of boxes, of the least shift that would part them. A change is O(n).

    A box has an origin and a length for each dimension in turn. Cells keep a copy of them, since
    changes are noticed one at a time, and each box's own part of the sum.
    """

    def __init__(self, state: Assignment, constraint: NoOverlap) -> None:
        boxes = zip(constraint.origins, constraint.lengths, strict=True)
        terms = [term for box in boxes for side in zip(*box, strict=True) for term in side]
        Measure.__init__(self, state, numbers_in(terms))
        self._boxes, self._width = len(constraint.origins), 2 * len(constraint.origins[0])
        self._zero_ignored = constraint.zero_ignored
        self._copy_cells = self.state.new_cells(self.arity)
        self._depth_cells = self.state.new_cells(self._boxes)
        self._total_cell = self.state.new_cells(1)
        self.scale = _typical(state, self.variables[1::2])

    def _depth(self, a: int, b: int) -> int:
        cells, depth = self.state.cells, 1 << 20  # a limit, so that the sum cannot overflow
        for side in range(0, self._width, 2):
            i, j = (
                self._copy_cells + a * self._width + side,
                self._copy_cells + b * self._width + side,
            )
            overrun = min(cells[i] + cells[i + 1] - cells[j], cells[j] + cells[j + 1] - cells[i])
            if overrun <= 0 or (self._zero_ignored and (cells[i + 1] == 0 or cells[j + 1] == 0)):
                return 0
            depth = min(depth, overrun)
        return depth

    def _count(self, a: int, end: int, sign: int) -> int:
        """Adds or takes away the overlaps of a box with the others below `end`."""
        state, cells, total = self.state, self.state.cells, self.state.cells[self._total_cell]
        for b in range(end):
            depth = sign * self._depth(a, b) if b != a else 0
            if depth:
                total += depth
                state.write(self._depth_cells + a, cells[self._depth_cells + a] + depth)
                state.write(self._depth_cells + b, cells[self._depth_cells + b] + depth)
        state.write(self._total_cell, total)
        state.deadline.spend(end)
        return 0

    def reset(self) -> int:
        cells, mark = self.state.cells, self.state.trail.size
        cells[self._total_cell] = 0
        for i in range(self.arity):
            cells[self._copy_cells + i] = cells[self.scope[i]]
        for a in range(self._boxes):
            cells[self._depth_cells + a] = 0
            self._count(a, a, 1)
            self.state.trail.size = mark  # it would grow with the square of the boxes
        return 0

    def notice(self, position: int, old: int, new: int) -> int:
        self._count(position // self._width, self._boxes, -1)
        self.state.write(self._copy_cells + position, new)
        self._count(position // self._width, self._boxes, 1)
        return True

    def evaluate(self) -> int:
        return self.state.cells[self._total_cell]

    def is_candidate(self, position: int, key: int) -> bool:
        """Whether the box overlaps the one that the key is, or for -1 any."""
        if key < 0:
            return self.state.cells[self._depth_cells + position] > 0
        return position != key and self._depth(position, key) > 0

    def repair(self) -> int:
        a = self.pick(self._boxes, -1)
        if a < 0:
            return False
        b, side = self.pick(self._boxes, a), 2 * self.state.random.below(self._width >> 1)
        i, j = a * self._width + side, b * self._width + side
        if self.state.random.below(4) == 0:
            return self.state.suggest_any(self.scope[i])
        return separate(self.state, self.scope[i], self.scope[i + 1], self.scope[j])


class OverloadMeasure(Measure):
    """The sum, over the tasks, of the load above the limit as the task starts. A change is O(n).

    Cells keep a copy of the tasks, and the load at the start of each. The limit comes last.
    """

    def __init__(self, state: Assignment, constraint: Cumulative) -> None:
        tasks = zip(constraint.origins, constraint.lengths, constraint.heights, strict=True)
        terms = [term for task in tasks for term in task]
        Measure.__init__(self, state, numbers_in([*terms, constraint.condition.operand]))
        self._tasks, self._limit = len(constraint.origins), self.scope[self.arity - 1]
        self._copy_cells = self.state.new_cells(self.arity)
        self._load_cells = self.state.new_cells(self._tasks)
        self.scale = _typical(state, numbers_in(constraint.heights))

    def _height_at(self, task: int, time: int) -> int:
        cells, at = self.state.cells, self._copy_cells + TASK * task
        is_running = 0 <= time - cells[at + ORIGIN] < cells[at + LENGTH]
        return cells[at + HEIGHT] if is_running else 0

    def _load_at(self, time: int) -> int:
        load = self._height_at(0, time)
        for task in range(1, self._tasks):
            load += self._height_at(task, time)
        return load

    def reset(self) -> int:
        cells = self.state.cells
        for i in range(self.arity):
            cells[self._copy_cells + i] = cells[self.scope[i]]
        for task in range(self._tasks):
            cells[self._load_cells + task] = self._load_at(cells[self.scope[TASK * task]])
            self.state.deadline.spend(self._tasks)
        return 0

    def notice(self, position: int, old: int, new: int) -> int:
        state, cells, task = self.state, self.state.cells, position // TASK
        if task == self._tasks:
            return True
        at = self._copy_cells + TASK * task
        origin, length, height = cells[at + ORIGIN], cells[at + LENGTH], cells[at + HEIGHT]
        state.write(self._copy_cells + position, new)
        for other in range(self._tasks):
            time = cells[self._copy_cells + TASK * other]
            change = self._height_at(task, time) - (height if 0 <= time - origin < length else 0)
            if change:
                state.write(self._load_cells + other, cells[self._load_cells + other] + change)
        state.write(self._load_cells + task, self._load_at(cells[at + ORIGIN]))
        state.deadline.spend(self._tasks)
        return True

    def _overload(self, task: int) -> int:
        cells, at = self.state.cells, self._copy_cells + TASK * task
        if cells[at + LENGTH] <= 0 or cells[at + HEIGHT] == 0:
            return 0
        return max(0, min(cells[self._load_cells + task] - cells[self._limit], 1 << 40))

    def evaluate(self) -> int:
        total = self._overload(0)
        for task in range(1, self._tasks):
            total += self._overload(task)
        self.state.work += self._tasks >> 1
        return total

    def is_candidate(self, position: int, key: int) -> bool:
        """Whether the task is another that runs as the key starts; for -1, starts in overload."""
        if key < 0:
            return self._overload(position) > 0
        time = self.state.cells[self.scope[TASK * key]]
        return position != key and self._height_at(position, time) > 0

    def repair(self) -> int:
        state, scope = self.state, self.scope
        a = self.pick(self._tasks, -1)
        if a < 0:
            return False
        b, choice, overload = self.pick(self._tasks, a), state.random.below(8), self._overload(a)
        if choice == 0 and state.suggest_shift(self._limit, overload):
            return True
        if b < 0:
            return Measure.repair(self)
        if state.random.below(3) == 0:
            a, b = b, a
        if choice <= 2 and state.suggest_shift(scope[TASK * b + HEIGHT], -overload):
            return True
        if choice == 3:
            return state.suggest_any(scope[TASK * a + ORIGIN])
        return separate(state, scope[TASK * b + ORIGIN], scope[TASK * b + LENGTH], scope[TASK * a])

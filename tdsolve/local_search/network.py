"""The violations of a model's constraints, kept up to date as its variables change."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate, chain

import cython

from tdsolve._native.arrays import IntList, Memory
from tdsolve._native.deadline import Deadline
from tdsolve.local_search.assignment import Assignment
from tdsolve.local_search.definitions import Definitions, measures_of
from tdsolve.local_search.measures.arithmetic import LARGEST_SUM, LinearMeasure
from tdsolve.local_search.measures.base import Measure
from tdsolve.model.model import Model


class ViolationNetwork(Memory):
    """The measures of a flat model, as a directed acyclic graph of one-way constraints.

    A move assigns decision variables and calls `propagate`, which evaluates each measure that it
    reaches once, by level. Then it ends with `commit` or `undo`. Meanwhile `penalty` is its change
    of the weighted violation, and `broken` lists the measures whose violation it has raised.
    `violated` lists those that are not 0 between moves.

    The cost is the greatest of the `cost_terms`, each a weighted sum. Their measures follow those
    of the `constraints`, and are violated while the cost is above a bound.
    """

    def __init__(
        self,
        model: Model,
        declared: int,
        cost_terms: Sequence[Mapping[int, int]],
        seed: int,
        deadline: Deadline,
    ) -> None:
        costs = {x: coefficient for term in cost_terms for x, coefficient in term.items()}
        self.state = state = Assignment(model, costs, seed, deadline)
        self.measures = measures_of(state, model)
        self.constraints = len(self.measures)
        definitions = Definitions(state, list(self.measures), declared)
        for measure in self.measures:
            measure.finish()
        self.decisions, self.definers = definitions.decisions, definitions.definers
        self.cost_terms = [
            LinearMeasure(state, list(term.values()), list(term), "le", 0) for term in cost_terms
        ]
        self.measures += self.cost_terms
        self.count = len(self.measures)
        levels = definitions.levels + [max(definitions.levels, default=0) + 1] * len(cost_terms)
        self._order = sorted(range(self.count), key=levels.__getitem__)
        self.definer = self.ints_of([self.definers.get(x, -1) for x in range(len(model.domains))])
        self._watch()
        # The measures that wait, in a linked list for each level. `_next` is -2 for the others.
        self._level, self._next = self.ints_of(levels), self.ints(self.count, -2)
        self._head = self.ints(max(levels, default=0) + 1, -1)
        self._pending = self._lowest = 0
        self._violation_cells = self.state.new_cells(self.count)
        self.weights, self.penalty = self.reals(self.count, 1.0), 0.0
        self.violated, self.broken = IntList(), IntList()
        self._position = self.ints(self.count, -1)  # in `violated`
        self.reset([domain.low for domain in model.domains])
        self.bound_cost(None)

    def _watch(self) -> None:
        """Lists, for each variable, the measures that read it, each with its position there."""
        watches: list[list[int]] = [[] for _ in range(self.state.count)]
        for m, measure in enumerate(self.measures):
            self.state.deadline.spend(20 * len(measure.variables))
            for position, x in enumerate(measure.variables):
                if self.definer[x] != m and self.state.low[x] < self.state.high[x]:
                    watches[x] += m, position
        self._first_watch = self.ints_of(list(accumulate(map(len, watches), initial=0)))
        self._watches = self.ints_of(list(chain.from_iterable(watches)))

    def violation(self, m: int) -> int:
        return self.state.cells[self._violation_cells + m]

    def cost(self) -> int:
        greatest, cells = 0, self.state.cells
        for i in range(self.count - self.constraints):
            term = cells[cython.cast(LinearMeasure, self.cost_terms[i]).sum_cell]
            greatest = max(greatest, term) if i else term
        return greatest

    def reset(self, values: Sequence[int]) -> int:
        """Takes these values, and computes everything else afresh."""
        state = self.state
        for x in range(state.count):
            state.cells[x] = values[x]
        for m in self._order:
            measure = cython.cast(Measure, self.measures[m])
            measure.reset()
            state.cells[self._violation_cells + m] = measure.evaluate()
            state.trail.size = state.changes.size = 0
            state.deadline.spend(10 + measure.arity)
            self._file(m)
        return self.commit()

    def move_to(self, values: Sequence[int]) -> int:
        """Gives the decision variables these values, in one move that it commits."""
        for x in self.decisions:
            self.state.assign(x, values[x])
        self.state.work += 5 * len(self.decisions)
        self.propagate()
        return self.commit()

    def bound_cost(self, bound: int | None) -> int:
        """From now on, a cost above the bound is a violation."""
        for m in range(self.constraints, self.count):
            term = cython.cast(LinearMeasure, self.measures[m])
            term.rhs = (
                LARGEST_SUM if bound is None else max(-LARGEST_SUM - 1, min(bound, LARGEST_SUM))
            )
            self._evaluate(m)
        return self.commit()

    def _notify(self) -> int:
        """Tells the measures of the changes that wait, and queues those that they affect."""
        changes, watches, following = self.state.changes.at, self._watches, self._next
        for i in range(0, self.state.changes.size, 3):
            x, old, new = changes[i], changes[i + 1], changes[i + 2]
            first, end = self._first_watch[x], self._first_watch[x + 1]
            self.state.work += 2 + ((end - first) >> 1)
            for w in range(first, end, 2):
                m = watches[w]
                if cython.cast(Measure, self.measures[m]).notice(watches[w + 1], old, new):
                    if following[m] == -2:
                        level = self._level[m]
                        following[m], self._head[level] = self._head[level], m
                        self._lowest = min(self._lowest, level) if self._pending else level
                        self._pending += 1
        self.state.changes.size = 0
        return 0

    def _evaluate(self, m: int) -> int:
        violation = cython.cast(Measure, self.measures[m]).evaluate()
        change = violation - self.state.cells[self._violation_cells + m]
        if change:
            self.state.write(self._violation_cells + m, violation)
            self.penalty += self.weights[m] * change
            if change > 0:
                self.broken.push(m)
        return 0

    def propagate(self) -> int:
        self._notify()
        work = 5
        while self._pending:
            while self._head[self._lowest] < 0:
                self._lowest += 1
            m = self._head[self._lowest]
            self._head[self._lowest], self._next[m] = self._next[m], -2
            self._pending -= 1
            self._evaluate(m)
            work += 2
            if self.state.changes.size:
                self._notify()
        self.state.work += work
        return 0

    def _file(self, m: int) -> int:
        """Puts the measure in `violated`, or takes it out."""
        position = self._position[m]
        if self.violation(m) and position < 0:
            self._position[m] = self.violated.size
            self.violated.push(m)
        elif not self.violation(m) and position >= 0:
            last = self.violated.pop()
            self.violated.at[position], self._position[last] = last, position
            self._position[m] = -1
        return 0

    def commit(self) -> int:
        trail = self.state.trail
        for i in range(0, trail.size, 2):
            if 0 <= trail.at[i] - self._violation_cells < self.count:
                self._file(trail.at[i] - self._violation_cells)
        self.state.work += trail.size >> 2
        trail.size = 0
        return self.undo()

    def undo(self) -> int:
        self.state.undo_to(0)
        self.penalty, self.broken.size = 0.0, 0
        work, self.state.work = self.state.work, 0
        return self.state.deadline.spend(4 + work + (work >> 1))

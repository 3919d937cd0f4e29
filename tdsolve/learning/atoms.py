"""Numbers for the literals that clauses use, made when they are first needed.

Source: Feydy and Stuckey, "Lazy Clause Generation Reengineered", CP 2009.
"""

from __future__ import annotations

import cython

from tdsolve._native.arrays import IntList, LongList, Memory
from tdsolve._native.lists import IntLists
from tdsolve.consistency.engine.store import Store
from tdsolve.learning.activity import ActivityHeap

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import (
        EQ,
        EVENT_FIELDS,
        GE,
        KIND,
        LE,
        NE,
        OLD_BOUND,
        VALUE,
        VARIABLE,
    )


class Atoms(Memory):
    """The numbered literals, each with its truth value: 1, -1, or 0 while it is undecided.

    A *point* is a variable x with a value v. Point p has the literals `4p + kind`: `x >= v`,
    `x <= v - 1`, `x = v` and `x != v`. So `literal ^ 1` is the negation of a literal, and
    `literal >> 1` is the *atom* that both share. Each variable lists its points by value, so an
    event costs a bisection and a step for each point that it passes.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.log = self.store.log
        self.variables, self.values = IntList(), LongList()  # by point
        self.truth = IntList()  # by literal
        self.truth.reserve(4)
        self.last_true = IntList()  # by atom: its literal that was true most lately
        self.undecided = ActivityHeap(0)  # holds at least the undecided atoms that have activity
        self.falsified = IntList()  # literals whose clauses have not been visited yet
        self._points = IntLists(self.store.count)
        self._unused = IntList()
        self.values.reserve(1)  # `hear` takes a view of it, even while it is empty

    def variable(self, literal: int) -> int:
        return self.variables.at[literal >> 2]

    def value(self, literal: int) -> int:
        """Its kind is `literal & 3`."""
        return self.values.at[literal >> 2] - (literal & 3 == LE)

    def literal(self, x: int, kind: int, value: int, may_add: bool) -> int:
        """The number of a literal, or -1 if it has none and may not get one.

        The first domain of x must leave it undecided. An interval has only bounds as literals.
        """
        store = self.store
        if kind >= EQ and value == store.first_value[x]:
            kind, value = (LE, value) if kind == EQ else (GE, value + 1)
        elif kind >= EQ and value == store.last_value[x]:
            kind, value = (GE, value) if kind == EQ else (LE, value - 1)
        value += kind == LE
        if not store.is_interval(x):
            value = store.value_at(x, store.rank(x, value))
        at, points = self._first_from(x, value), self._points
        if at < points.start[x] + points.size[x] and self.values.at[points.pool.at[at]] == value:
            return 4 * points.pool.at[at] + kind
        return 4 * self._add_point(x, value, at - points.start[x]) + kind if may_add else -1

    def _first_from(self, x: int, value: int) -> int:
        """Where in the pool of points the first one of x with at least that value is."""
        pool, values = self._points.pool.at, self.values.at
        low = self._points.start[x]
        high = low + self._points.size[x]
        while low < high:
            middle = (low + high) >> 1
            if values[pool[middle]] < value:
                low = middle + 1
            else:
                high = middle
        return low

    def _add_point(self, x: int, value: int, place: int) -> int:
        store, points = self.store, self._points
        point = self._unused.pop() if self._unused.size else self.values.size
        if point == self.values.size:
            self.variables.push(0)
            self.values.push(0)
            self.truth.resize(4 * point + 4)
            self.last_true.resize(2 * point + 2)
            self.undecided.add_items(2 * point + 2)
        self.variables.at[point], self.values.at[point] = x, value
        points.push(x, point)
        pool, start = points.pool.at, points.start[x]
        for i in range(start + points.size[x] - 1, start + place, -1):
            pool[i] = pool[i - 1]
        pool[start + place] = point
        self._start_atom(4 * point + GE, (store.min[x] >= value) - (store.max[x] < value))
        self._start_atom(4 * point + EQ, store.size[x] == 1 if store.contains(x, value) else -1)
        return point

    def _start_atom(self, literal: int, truth: int) -> None:
        self.truth.at[literal], self.truth.at[literal ^ 1] = truth, -truth
        self.last_true.at[literal >> 1] = literal ^ (truth < 0)

    def hear(self, event: int) -> int:
        """Decides the literals that an event decides, and lists the false ones."""
        return self._pass_points(event, False)

    def forget(self, event: int) -> int:
        """Undoes `hear`, once the store has been undone."""
        return self._pass_points(event, True)

    def _pass_points(self, event: int, is_undone: bool) -> int:
        """Goes through the points from the event's old bound to its new one, or to its value."""
        events, at = self.log.events.at, EVENT_FIELDS * event
        x, kind, new = events[at + VARIABLE], events[at + KIND], events[at + VALUE]
        pool, values = self._points.pool.at, self.values.at
        end = self._points.start[x] + self._points.size[x]
        low = events[at + OLD_BOUND] if kind == GE else new + (kind == LE)
        high = events[at + OLD_BOUND] if kind == LE else new
        has_equalities = self.store.capacity[x] > 2
        for i in range(self._first_from(x, low), end):
            point = pool[i]
            if values[point] > high:
                break
            if not is_undone:
                if kind != GE or values[point] > low:
                    self._make_true(4 * point + kind)
                if has_equalities and kind < EQ and values[point] != new:
                    self._make_true(4 * point + NE)
                continue
            if kind == LE or (kind == GE and values[point] > low):
                self._make_undecided(4 * point + GE)
            if has_equalities and self.truth.at[4 * point + EQ]:
                if self.store.contains(x, values[point]):
                    self._make_undecided(4 * point + EQ)
        return 0

    def _make_true(self, literal: int) -> int:
        truth = self.truth.at
        if not truth[literal]:
            truth[literal], truth[literal ^ 1] = 1, -1
            self.last_true.at[literal >> 1] = literal
            self.falsified.push(literal ^ 1)
        return 0

    def _make_undecided(self, literal: int) -> None:
        self.truth.at[literal] = self.truth.at[literal ^ 1] = 0
        if self.undecided.activity[literal >> 1] > 0:
            self.undecided.insert(literal >> 1)

    def drop_unused(self, is_used: IntList) -> int:
        """Frees the points of large domains that no clause uses. `is_used` is by point."""
        points = self._points
        for x in range(self.store.count):
            if not 0 < self.store.capacity[x] <= 64:
                kept = start = points.start[x]
                for i in range(start, start + points.size[x]):
                    point = points.pool.at[i]
                    if is_used.at[point]:
                        points.pool.at[kept] = point
                        kept += 1
                        continue
                    self._unused.push(point)
                    for atom in range(2 * point, 2 * point + 2):
                        self._start_atom(2 * atom, 1)  # so that search never branches on it
                        self.undecided.set_activity(atom, 0)
                points.size[x] = kept - start
        return 0

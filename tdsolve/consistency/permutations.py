"""channel and circuit."""

from __future__ import annotations

from collections.abc import Sequence

import cython

from tdsolve.consistency.propagator import Propagator
from tdsolve.consistency.store import Store
from tdsolve.consistency.value_graph import ComponentGraph, Tracker

if not cython.compiled:
    from tdsolve._native.bits import bit, drop_lowest, lowest_bit
    from tdsolve.consistency.propagator import COSTLY, LINEAR
    from tdsolve.consistency.store import FIXED


class Inverse(Tracker):
    """`first[i] = j` implies `second[j] = i`, and the converse if the lists have one length.

    All are bitsets, and the values of `first` are indexes of `second`.
    """

    def __init__(
        self, store: Store, first: list[int], second: list[int], first_start: int, second_start: int
    ) -> None:
        Tracker.__init__(self, store, first + second, len(first) + len(second), LINEAR)
        self.count = len(first)
        self.both_ways = len(first) == len(second)
        self.first_start, self.second_start = first_start, second_start
        self.started = self.store.new_cells(1)

    def propagate(self) -> bool:
        store, count = self.store, self.count
        if not store.cells.at[self.started] and not self._start():
            return False
        for place in range(self.arity):
            x = self.scope[place]
            if store.size[x] == store.cells.at[self.seen_sizes + place]:
                continue
            store.set_cell(self.seen_sizes + place, store.size[x])
            if place >= count:
                own = self.second_start + place - count
                if not self._mirror(place, own, 0, count, self.first_start):
                    return False
                continue
            own = self.first_start + place
            if store.size[x] == 1:
                if not store.assign(self.scope[count + store.low[x] - self.second_start], own):
                    return False
            if self.both_ways and not self._mirror(place, own, count, count, self.second_start):
                return False
        return True

    def _start(self) -> bool:
        """Mirrors the values that were missing from the first."""
        store = self.store
        store.set_cell(self.started, 1)
        for i in range(self.count):
            self.deadline.spend(self.arity)
            for j in range(self.arity - self.count):
                x, y = self.scope[i], self.scope[self.count + j]
                if not store.contains(y, self.first_start + i):
                    if not store.remove(x, self.second_start + j):
                        return False
                elif self.both_ways and not store.contains(x, self.second_start + j):
                    if not store.remove(y, self.first_start + i):
                        return False
        return True

    def _mirror(self, place: int, own: int, others: int, count: int, start: int) -> bool:
        """Removes the index `own` from those of the other list that `place` has lost."""
        store, x = self.store, self.scope[place]
        for word in range((store.capacity[x] + 63) >> 6):
            lost = self.take_lost(place, word)
            while lost:
                other = store.value_at(x, (word << 6) + lowest_bit(lost)) - start
                lost = drop_lowest(lost)
                if 0 <= other < count and not store.remove(self.scope[others + other], own):
                    return False
        return True


class Subtours(Propagator):
    """Beside allDifferent: a fixed path may not close while it leaves out a needed vertex."""

    def __init__(self, store: Store, scope: Sequence[int], start: int) -> None:
        Propagator.__init__(self, store, scope, FIXED, LINEAR)
        self.start = start
        self.successor = self.ints(self.arity)  # -1 if it is not fixed
        self.entered = self.ints(self.arity)  # 1 by a fixed arc, 2 once its path has been walked
        self.needed = self.ints(self.arity)

    def propagate(self) -> bool:
        store, successor, entered = self.store, self.successor, self.entered
        needed = loops = 0
        for vertex in range(self.arity):
            entered[vertex] = 0
        for vertex in range(self.arity):
            x = self.scope[vertex]
            self.needed[vertex] = not store.contains(x, self.start + vertex)
            needed += self.needed[vertex]
            successor[vertex] = store.low[x] - self.start if store.size[x] == 1 else -1
            if successor[vertex] >= 0:
                if entered[successor[vertex]]:
                    return False
                entered[successor[vertex]] = 1
                loops += successor[vertex] == vertex
        for vertex in range(self.arity):
            if successor[vertex] >= 0 and not entered[vertex]:
                if not self._open_path(vertex, needed):
                    return False
        for vertex in range(self.arity):
            if entered[vertex] == 1 and successor[vertex] != vertex:
                return self._close(vertex)
        return loops < self.arity - 1

    def _open_path(self, first: int, needed: int) -> bool:
        last = first
        needed -= self.needed[first]
        while self.successor[last] >= 0:
            last = self.successor[last]
            self.entered[last] = 2
            needed -= self.needed[last]
        return needed == 0 or self.store.remove(self.scope[last], self.start + first)

    def _close(self, first: int) -> bool:
        """Leaves out every vertex but those of the cycle through `first`."""
        while self.successor[first] >= 0:
            following = self.successor[first]
            self.successor[first] = -2
            first = following
        for vertex in range(self.arity):
            if self.successor[vertex] != -2:
                if not self.store.assign(self.scope[vertex], self.start + vertex):
                    return False
        return True


class Reachability(ComponentGraph):
    """Beside Subtours: the circuit lies within one strong component."""

    def __init__(self, store: Store, scope: Sequence[int], start: int) -> None:
        vertices = range(start, start + len(scope))
        ComponentGraph.__init__(self, store, scope, [0] * len(scope), vertices, (), COSTLY)
        self.owner = self.ints_of(range(self.count))

    def propagate(self) -> bool:
        self.deadline.spend(self.count * self.width)
        needed = -1
        for vertex in range(self.count):
            self.load(vertex)
            self.unseen[vertex >> 6] |= bit(vertex)
            if not self.rows[vertex * self.width + (vertex >> 6)] & bit(vertex):
                needed = vertex
        if not self.split():
            return False
        for vertex in range(self.count):
            if needed >= 0 and self.component[vertex] != self.component[needed]:
                if not self.store.assign(self.scope[vertex], self.values[vertex]):
                    return False
        return True

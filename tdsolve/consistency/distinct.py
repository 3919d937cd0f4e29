"""allDifferent on the terms `scope[place] + offsets[place]`, whose variables are distinct."""

from __future__ import annotations

from collections.abc import Sequence

import cython

from tdsolve.consistency.propagator import Propagator
from tdsolve.consistency.store import Store
from tdsolve.consistency.value_graph import ComponentGraph, ValueGraph

if not cython.compiled:
    from tdsolve._native.bits import Ints, bit, drop_lowest, lowest_bit, popcount
    from tdsolve.consistency.propagator import CHEAP, COSTLY, LINEAR
    from tdsolve.consistency.store import BOUNDS, FIXED
    from tdsolve.consistency.sweeping import sort_by


class DistinctValues(Propagator):
    """Removes each fixed value from the others. `order` lists the `done` places first."""

    def __init__(
        self, store: Store, scope: Sequence[int], offsets: Sequence[int], excepted: Sequence[int]
    ) -> None:
        Propagator.__init__(self, store, scope, FIXED, CHEAP)
        self.offsets = self.longs_of(offsets)
        self.excepted = self.longs_of(excepted)
        self.exceptions = len(excepted)
        self.order = self.ints_of(range(self.arity))
        self.done = self.store.new_cells(1)
        self.has_intervals = not all(map(store.is_bitset, scope))
        self.idempotent = True

    def propagate(self) -> bool:
        store, order = self.store, self.order
        done = i = store.cells.at[self.done]
        while i < self.arity:
            if store.size[self.scope[order[i]]] == 1:
                order[i], order[done] = order[done], order[i]
                if not self._take(done):
                    return False
                i = done = done + 1
            else:
                i += 1
        store.set_cell(self.done, done)
        return True

    def _take(self, done: int) -> bool:
        store, order, offsets = self.store, self.order, self.offsets
        taken = store.low[self.scope[order[done]]] + offsets[order[done]]
        for i in range(self.exceptions):
            if self.excepted[i] == taken:
                return True
        if self.arity > 256:
            self.deadline.spend(self.arity)
        # An interval may have kept a value that was taken earlier, so look back as well.
        for i in range(0 if self.has_intervals else done + 1, self.arity):
            x, value = self.scope[order[i]], taken - offsets[order[i]]
            if value < store.low[x] or value > store.high[x] or i == done:
                continue
            if store.last_value[x] - store.first_value[x] + 1 == store.capacity[x]:
                index = value - store.first_value[x]
                present = store.bits[store.first_word[x] + (index >> 6)] & bit(index)
                if present and not store.keep(x, index >> 6, ~present):
                    return False
            elif not store.remove(x, value):
                return False
        return True


class Permutation(ValueGraph):
    """Beside DistinctValues: when no value is spare, one that fits a single variable goes to it."""

    def __init__(
        self, store: Store, scope: Sequence[int], offsets: Sequence[int], values: Sequence[int]
    ) -> None:
        ValueGraph.__init__(self, store, scope, offsets, values, (), LINEAR)
        self.once = self.words(self.width)
        self.twice = self.words(self.width)

    def propagate(self) -> bool:
        self.clear(self.once)
        self.clear(self.twice)
        spare = lonely = 0
        for place in range(self.count):
            if self.store.size[self.scope[place]] > 1:
                spare -= 1
                self.load(place)
                for word in range(self.width):
                    self.twice[word] |= self.once[word] & self.rows[place * self.width + word]
                    self.once[word] |= self.rows[place * self.width + word]
        for word in range(self.width):
            spare += popcount(self.once[word])
            self.once[word] &= ~self.twice[word]
            lonely += popcount(self.once[word])
        if spare == 0 and lonely:
            for place in range(self.count):
                if self.store.size[self.scope[place]] > 1 and self.meets(place, self.once):
                    self.keep(place, self.once)
                    if self.store.size[self.scope[place]] > 1:
                        return False
        return spare >= 0


class Matching(ComponentGraph):
    """Beside DistinctValues: arc consistency by matching (Régin, 1994), a word at a time.

    `places` lists the `unfixed` ones, and first the `tight` ones, which may be in a Hall set.
    The matching is kept from run to run, and only repaired.
    """

    def __init__(
        self,
        store: Store,
        scope: Sequence[int],
        offsets: Sequence[int],
        values: Sequence[int],
        excepted: Sequence[int],
    ) -> None:
        ComponentGraph.__init__(self, store, scope, offsets, values, excepted, COSTLY)
        self.has_exceptions = len(excepted) > 0
        self.match = self.ints(self.count)
        self.places = self.ints(self.count)
        self.taken = self.words(self.width)
        self._visited = self.words(self.width)
        self._tally = self.ints(self.count)
        self._queue = self.ints(self.count)
        self._parent = self.ints(self.count)
        self.idempotent = True

    def propagate(self) -> bool:
        largest = self._largest_hall_set()
        if largest == 0:
            return True
        self._choose_tight(largest)
        if not self._repair():
            return False
        self._release()
        if self.tight == 0:
            return True
        for word in range(self.width):
            self.unseen[word] = self.taken[word]
            self.taken[word] = ~self.taken[word]
        for i in range(self.tight, self.unfixed):
            self.load(self.places[i])
            if not self.keep(self.places[i], self.taken):
                return False
        return self.split()

    def _largest_hall_set(self) -> int:
        """A bound from the sizes alone: k variables that share k values have at most k each."""
        sizes, tally = self.store.size, self._tally
        unfixed = largest = small = 0
        for place in range(self.count):
            tally[place] = 0
        for place in range(self.count):
            size = sizes[self.scope[place]]
            if size > 1:
                self.places[unfixed] = place
                unfixed += 1
                if size < self.count:
                    tally[size] += 1
        for size in range(2, unfixed):
            small += tally[size]
            if small >= size:
                largest = size
        self.unfixed = unfixed
        return largest

    def _choose_tight(self, largest: int) -> None:
        places, tight = self.places, 0
        for i in range(self.unfixed):
            if self.store.size[self.scope[places[i]]] <= largest:
                self.load(places[i])
                if not (self.has_exceptions and self.meets(places[i], self.excepted)):
                    places[i], places[tight] = places[tight], places[i]
                    tight += 1
        self.tight = tight

    def _repair(self) -> bool:
        places, unmatched = self.places, 0
        self.clear(self.taken)
        for i in range(self.tight):
            place = places[i]
            value = self.match[place]
            if self.rows[place * self.width + (value >> 6)] & ~self.taken[value >> 6] & bit(value):
                self.taken[value >> 6] |= bit(value)
                self.owner[value] = place
            else:
                places[i], places[unmatched] = places[unmatched], place
                unmatched += 1
        for i in range(unmatched):
            if not self._augment(places[i]):
                return False
        return True

    def _augment(self, root: int) -> bool:
        """Searches breadth first for a path that ends in a free value."""
        self.clear(self._visited)
        self._queue[0], self._parent[root] = root, -1
        head, tail = 0, 1
        while head < tail:
            place = self._queue[head]
            head += 1
            for word in range(self.width):
                fresh = self.rows[place * self.width + word] & ~self._visited[word]
                if fresh & ~self.taken[word]:
                    self._flip(place, (word << 6) + lowest_bit(fresh & ~self.taken[word]))
                    self.deadline.spend(head * self.width + tail)
                    return True
                self._visited[word] |= fresh
                while fresh:
                    self._queue[tail] = self.owner[(word << 6) + lowest_bit(fresh)]
                    self._parent[self._queue[tail]] = place
                    tail += 1
                    fresh = drop_lowest(fresh)
        return False

    def _flip(self, place: int, value: int) -> None:
        self.taken[value >> 6] |= bit(value)
        while place >= 0:
            self.owner[value] = place
            self.match[place], value = value, self.match[place]
            place = self._parent[place]

    def _release(self) -> int:
        """Drops from `tight` and `taken` all that can move to a free value. Hall sets remain."""
        places, before = self.places, -1
        while self.tight != before:
            before = self.tight
            self.deadline.spend(before * self.width)
            for i in range(before - 1, -1, -1):
                place = places[i]
                if not self.within(place, self.taken):
                    self.taken[self.match[place] >> 6] &= ~bit(self.match[place])
                    self.tight -= 1
                    places[i], places[self.tight] = places[self.tight], place
        return 0


class HallIntervals(Propagator):
    """Bounds consistency (López-Ortiz, Quimper, Tromp and van Beek, 2003).

    The sorted ends of the terms' half-open intervals, `points`, cut the values into slots.
    `room` is what a slot has left; the links `full` skip full slots, and `hall` Hall intervals.
    """

    def __init__(self, store: Store, scope: Sequence[int], offsets: Sequence[int]) -> None:
        Propagator.__init__(self, store, scope, BOUNDS, COSTLY)
        self.offsets = self.longs_of(offsets)
        self.starts = self.longs(self.arity)
        self.ends = self.longs(self.arity)
        self.start_rank = self.ints(self.arity)
        self.end_rank = self.ints(self.arity)
        self.by_low = self.ints_of(range(self.arity))
        self.by_high = self.ints_of(range(self.arity))
        self.by_low_down = self.ints_of(range(self.arity))
        self.by_high_down = self.ints_of(range(self.arity))
        self.points = self.longs(2 * self.arity + 2)
        self.room = self.longs(2 * self.arity + 2)
        self.full = self.ints(2 * self.arity + 2)
        self.hall = self.ints(2 * self.arity + 2)

    def propagate(self) -> bool:
        return self._sweep(False, self.by_low, self.by_high) and self._sweep(
            True, self.by_high_down, self.by_low_down
        )

    def _sweep(self, mirrored: bool, by_start: Ints, by_end: Ints) -> bool:
        """Raises the lower bounds of the terms, or of their negations."""
        points, room, full, hall = self.points, self.room, self.full, self.hall
        for place in range(self.arity):
            low = self.store.low[self.scope[place]] + self.offsets[place]
            high = self.store.high[self.scope[place]] + self.offsets[place]
            self.starts[place] = -high if mirrored else low
            self.ends[place] = (-low if mirrored else high) + 1
        for point in range(1, self._rank_points(by_start, by_end) + 1):
            full[point] = hall[point] = point - 1
            room[point] = points[point] - points[point - 1]
        for i in range(self.arity):
            start, end = self.start_rank[by_end[i]], self.end_rank[by_end[i]]
            slot = _last_of(full, start + 1)
            previous = full[slot]
            room[slot] -= 1
            if room[slot] == 0:
                full[slot] = slot + 1
                slot = _last_of(full, slot + 1)
                full[slot] = previous
            _relink(full, start + 1, slot, slot)
            if room[slot] < points[slot] - points[end]:
                return False
            if hall[start] > start:
                past = _last_of(hall, start)
                _relink(hall, start, past, past)
                if not self._start_from(by_end[i], points[past], mirrored):
                    return False
            if room[slot] == points[slot] - points[end]:
                _relink(hall, hall[end], previous - 1, end)
                hall[end] = previous - 1
        return True

    def _rank_points(self, by_start: Ints, by_end: Ints) -> int:
        """Merges the starts and the ends between two sentinels, and returns the last one's rank."""
        sort_by(by_start, self.starts, self.arity)
        sort_by(by_end, self.ends, self.arity)
        self.points[0] = self.starts[by_start[0]] - 2
        rank = i = j = 0
        while j < self.arity:
            opens = i < self.arity and self.starts[by_start[i]] < self.ends[by_end[j]]
            point = self.starts[by_start[i]] if opens else self.ends[by_end[j]]
            if point != self.points[rank]:
                rank += 1
                self.points[rank] = point
            if opens:
                self.start_rank[by_start[i]] = rank
                i += 1
            else:
                self.end_rank[by_end[j]] = rank
                j += 1
        self.points[rank + 1] = self.points[rank] + 2
        return rank + 1

    def _start_from(self, place: int, start: int, mirrored: bool) -> bool:
        if mirrored:
            return self.store.set_high(self.scope[place], -start - self.offsets[place])
        return self.store.set_low(self.scope[place], start - self.offsets[place])


def _last_of(links: Ints, point: int) -> int:
    while links[point] > point:
        point = links[point]
    return point


def _relink(links: Ints, point: int, end: int, target: int) -> None:
    while point != end:
        following = links[point]
        links[point] = target
        point = following

"""A priority queue by activity: how often, and how lately, an item took part in a conflict.

Source: Moskewicz, Madigan, Zhao, Zhang and Malik, "Chaff: Engineering an Efficient SAT Solver",
DAC 2001.
"""

from __future__ import annotations

import cython

from tdsolve._native.arrays import Memory

if not cython.compiled:
    from tdsolve._native.bits import Ints, Reals


class ActivityHeap(Memory):
    """A binary max-heap on the items below `count`, which may grow. A change costs O(log n)."""

    activity: Reals
    _items: Ints
    _position: Ints

    def __init__(self, count: int) -> None:
        self.count = self.size = 0
        self.increment = 1.0
        self.add_items(max(count, 1))

    def add_items(self, count: int) -> int:
        """Makes sure that there are at least that many items. New ones are not in the queue."""
        if count > self.count:
            count = max(count, 2 * self.count)
            activity, items, position = self.reals(count), self.ints(count), self.ints(count, -1)
            for i in range(self.count):
                activity[i] = self.activity[i]
                items[i], position[i] = self._items[i], self._position[i]
            self.activity, self._items, self._position = activity, items, position
            self.count = count
        return 0

    def insert(self, item: int) -> None:
        if self._position[item] < 0:
            self.size += 1
            self._sift_up(item, self.size - 1)

    def top(self) -> int:
        return self._items[0]

    def pop(self) -> None:
        self._position[self._items[0]] = -1
        self.size -= 1
        if self.size:
            self._sift_down(self._items[self.size], 0)

    def set_activity(self, item: int, activity: float) -> None:
        self.activity[item] = activity
        if self._position[item] >= 0:
            self._sift_up(item, self._position[item])
            self._sift_down(item, self._position[item])

    def bump(self, item: int) -> None:
        self.activity[item] += self.increment
        if self._position[item] >= 0:
            self._sift_up(item, self._position[item])

    def decay(self, factor: float) -> None:
        """Makes all earlier bumps weigh that factor of what they did, against later ones."""
        self.increment /= factor
        if self.increment > 1e100:
            self.increment *= 1e-100
            for item in range(self.count):
                self.activity[item] *= 1e-100

    def _sift_up(self, item: int, position: int) -> None:
        items, activity = self._items, self.activity
        while position > 0 and activity[item] > activity[items[(position - 1) >> 1]]:
            items[position] = items[(position - 1) >> 1]
            self._position[items[position]] = position
            position = (position - 1) >> 1
        items[position] = item
        self._position[item] = position

    def _sift_down(self, item: int, position: int) -> None:
        items, activity = self._items, self.activity
        while 2 * position + 1 < self.size:
            child = 2 * position + 1
            if child + 1 < self.size and activity[items[child + 1]] > activity[items[child]]:
                child += 1
            if activity[items[child]] <= activity[item]:
                break
            items[position] = items[child]
            self._position[items[position]] = position
            position = child
        items[position] = item
        self._position[item] = position

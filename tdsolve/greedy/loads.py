"""The loads of the resources over time, while a schedule is built."""

from __future__ import annotations

from itertools import accumulate

import cython

from tdsolve._native.arrays import Memory

_FAR: int = cython.declare(cython.long, 2**61)  # beyond any time


class Loads(Memory):
    """For each resource, a step function of its free capacity, as arrays sorted by time.

    Resource r has `room[s]` from `times[s]` to `times[s + 1]`, for s from `first[r]` to `last[r]`.
    Both operations cost O(log n), and one more for each step that they pass or move.
    """

    def __init__(self, capacities: list[int], demands: list[int]) -> None:
        """`demands` says how many tasks each resource has."""
        self.count = len(capacities)
        self.capacities = self.longs_of(capacities)
        self.first = self.ints_of(list(accumulate([2 * n + 2 for n in demands], initial=0)))
        self.last = self.ints(self.count)
        self.times = self.longs(self.first[self.count])
        self.room = self.longs(self.first[self.count])
        self.visits = 0  # steps looked at, for the caller to charge

    def clear(self) -> None:
        for resource in range(self.count):
            step = self.last[resource] = self.first[resource]
            self.times[step], self.times[step + 1] = -_FAR, _FAR
            self.room[step] = self.capacities[resource]

    def earliest_fit(self, resource: int, start: int, length: int, height: int) -> int:
        """The first time from `start` on with room for the task. A task too tall comes last."""
        first = step = self._step_at(resource, start)
        while step < self.last[resource] and self.times[step] < start + length:
            if self.room[step] < height:
                start = self.times[step + 1]
            step += 1
        self.visits += step - first
        return start

    def occupy(self, resource: int, start: int, length: int, height: int) -> None:
        first = self._split(resource, start)
        after = self._split(resource, start + length)
        for step in range(first, after):
            self.room[step] -= height
        self.visits += after - first

    def _step_at(self, resource: int, time: int) -> int:
        low, high = self.first[resource], self.last[resource]
        while low < high:
            middle = (low + high + 1) >> 1
            if self.times[middle] <= time:
                low = middle
            else:
                high = middle - 1
        return low

    def _split(self, resource: int, time: int) -> int:
        """The step that begins at this time, which it makes if there is none."""
        step, last = self._step_at(resource, time), self.last[resource]
        if self.times[step] == time:
            return step
        for moved in range(last, step - 1, -1):
            self.times[moved + 2], self.room[moved + 1] = self.times[moved + 1], self.room[moved]
        self.times[step + 1] = time
        self.last[resource] += 1
        self.visits += last - step
        return step + 1

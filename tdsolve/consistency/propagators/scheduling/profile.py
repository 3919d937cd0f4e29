"""The resource profile of `cumulative`: the load that its tasks cause wherever they start."""

from __future__ import annotations

import cython

from tdsolve._native.arrays import Memory

if not cython.compiled:
    from tdsolve._native.bits import Ints, Longs
    from tdsolve.consistency.propagators.sorting import sort_by

_FAR = cython.declare(cython.long, 2**62)  # beyond any time


class Profile(Memory):
    """The sum of the compulsory parts, each from a task's latest start to its earliest end.

    The load is `loads[s]` from `times[s]` to `times[s + 1]`, for s below `steps`. These steps cover
    all time, and the same tasks cover the whole of one step. So the length of the horizon does not
    matter. A task counts at its least length and height.
    """

    def __init__(self, origins: list[int], lengths: list[int], heights: list[int]) -> None:
        """Takes the variables of the tasks."""
        count = self.count = len(origins)
        self.origins, self.lengths = self.ints_of(origins), self.ints_of(lengths)
        self.heights = self.ints_of(heights)
        self.part_start, self.part_end = self.longs(count), self.longs(count)
        self.part_height = self.longs(count)  # 0 for a task with no compulsory part
        # The first `parts` of each are the tasks that have one.
        self.by_start, self.by_end = self.ints_of(range(count)), self.ints_of(range(count))
        self.times, self.loads = self.longs(2 * count + 2), self.longs(2 * count + 1)
        self.visits = 0  # steps looked at, for the caller to charge

    def build(self, low: Longs, high: Longs) -> None:
        """Reads the bounds of the variables, and sweeps over the ends of the parts."""
        for task in range(self.count):
            self.part_start[task] = high[self.origins[task]]
            self.part_end[task] = low[self.origins[task]] + low[self.lengths[task]]
            runs = self.part_start[task] < self.part_end[task]
            self.part_height[task] = low[self.heights[task]] if runs else 0
        self._sort_parts(self.by_start, self.part_start)
        self._sort_parts(self.by_end, self.part_end)
        self.times[0] = -_FAR
        self.loads[0] = self.peak = load = started = ended = 0
        self.steps = 1
        while ended < self.parts:
            time = self.part_end[self.by_end[ended]]
            if started < self.parts:
                time = min(time, self.part_start[self.by_start[started]])
            while ended < self.parts and self.part_end[self.by_end[ended]] == time:
                load -= self.part_height[self.by_end[ended]]
                ended += 1
            while started < self.parts and self.part_start[self.by_start[started]] == time:
                load += self.part_height[self.by_start[started]]
                started += 1
            self.times[self.steps], self.loads[self.steps] = time, load
            self.steps += 1
            self.peak = max(self.peak, load)
        self.times[self.steps] = _FAR

    def _sort_parts(self, order: Ints, keys: Longs) -> None:
        parts = 0
        for i in range(self.count):
            if self.part_height[order[i]]:
                order[parts], order[i] = order[i], order[parts]
                parts += 1
        sort_by(order, keys, parts)
        self.parts = parts

    def step_at(self, time: int) -> int:
        low, high = 0, self.steps - 1
        if time >= self.times[high]:
            return high
        while low < high:
            middle = (low + high + 1) >> 1
            if self.times[middle] <= time:
                low = middle
            else:
                high = middle - 1
        return low

    def covers(self, task: int, step: int) -> bool:
        """Whether the task is part of the load of the step."""
        is_inside = self.part_start[task] <= self.times[step] < self.part_end[task]
        return is_inside and self.part_height[task] > 0

    def last_obstacle(self, task: int, start: int, end: int, room: int) -> int:
        """The last step in [start, end) that exceeds `room`, and is not under the task; or -1."""
        step, found = self.step_at(start), -1
        while self.times[step] < end:
            if self.loads[step] > room and not self.covers(task, step):
                found = step
            step += 1
            self.visits += 1
        return found

    def first_obstacle(self, task: int, start: int, end: int, room: int) -> int:
        """The first such step, or -1."""
        step = self.step_at(start)
        while self.times[step] < end:
            if self.loads[step] > room and not self.covers(task, step):
                return step
            step += 1
            self.visits += 1
        return -1

    def first_fit(self, task: int, start: int, latest: int, length: int, room: int) -> int:
        """The first start from this one on that meets no obstacle, or some time past `latest`."""
        while start <= latest:
            step = self.last_obstacle(task, start, start + length, room)
            if step < 0:
                break
            start = self.times[step + 1]
        return start

    def peak_without(self, task: int) -> int:
        """The greatest load of the other tasks during this one's compulsory part."""
        step, peak = self.step_at(self.part_start[task]), 0
        while self.times[step] < self.part_end[task]:
            peak = max(peak, self.loads[step] - self.part_height[task])
            step += 1
            self.visits += 1
        return peak

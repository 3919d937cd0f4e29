"""Overload checking for `cumulative`, strengthened by the time table.

Sources: Wolf and Schrader, "O(n log n) Overload Checking for the Cumulative Constraint and Its
Application", 2005; Vilím, "Timetable Edge Finding Filtering Algorithm for Discrete Cumulative
Resources", CPAIOR 2011.
"""

from __future__ import annotations

import cython

from tdsolve._native.arrays import Memory
from tdsolve.consistency.propagators.scheduling.profile import Profile
from tdsolve.consistency.propagators.scheduling.theta_tree import ThetaLambdaTree

if not cython.compiled:
    from tdsolve._native.bits import Longs
    from tdsolve.consistency.propagators.sorting import sort_by


class EnergyWindows(Memory):
    """Finds a window of time that must hold more energy (length times height) than it can.

    The energy is that of the profile, and the *free* energy, outside their compulsory parts, of the
    tasks that lie within the window. Measuring time by the energy that the profile leaves unused
    makes this the overload check of one machine, in O(n log n).

    The limit times the horizon, plus all energy, must be within 2^60.
    """

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        count = self.profile.count
        self.earliest_start, self.latest_end = self.longs(count), self.longs(count)
        self.free_energy = self.longs(count)
        self.by_start, self.by_end = self.ints_of(range(count)), self.ints_of(range(count))
        self.leaf_of = self.ints(count)
        self.unused_before_task = self.longs(count)  # before its earliest start
        self.tree = ThetaLambdaTree(count)

    def find_overload(self, low: Longs, high: Longs, limit: int) -> bool:
        """The profile must be built on these bounds, and stay within the limit.

        If the answer is yes, the window from `start` to `end` needs `excess` more energy.
        """
        leaves = self._read(low, high, limit)
        self.tree.clear(leaves)
        sort_by(self.by_end, self.latest_end, self.profile.count)
        self._rewind()
        for i in range(self.profile.count):
            task = self.by_end[i]
            if self.free_energy[task]:
                leaf, energy = self.leaf_of[task], self.free_energy[task]
                self.tree.insert(leaf, self.unused_before_task[task], energy)
                self.end = self.latest_end[task]
                if self.tree.finish[1] > self._unused_before(self.end, limit):
                    self._find_start()
                    return True
        return False

    def _read(self, low: Longs, high: Longs, limit: int) -> int:
        """Gives a leaf to each task that has free energy, and returns their number."""
        profile, leaves = self.profile, 0
        for task in range(profile.count):
            origin, length = profile.origins[task], max(0, low[profile.lengths[task]])
            self.earliest_start[task], self.latest_end[task] = low[origin], high[origin] + length
            free_length = min(length, high[origin] - low[origin])
            self.free_energy[task] = free_length * low[profile.heights[task]]
        sort_by(self.by_start, self.earliest_start, profile.count)
        self._rewind()
        for i in range(profile.count):
            task = self.by_start[i]
            if self.free_energy[task]:
                self.unused_before_task[task] = self._unused_before(
                    self.earliest_start[task], limit
                )
                self.leaf_of[task] = leaves
                leaves += 1
        return leaves

    def _rewind(self) -> None:
        self._time = self.earliest_start[self.by_start[0]]
        self._step, self._unused = self.profile.step_at(self._time), 0

    def _unused_before(self, time: int, limit: int) -> int:
        """The energy that the profile leaves up to that time. Since `_rewind`, times never fall."""
        profile = self.profile
        while self._time < time:
            reached = min(time, profile.times[self._step + 1])
            self._unused += (limit - profile.loads[self._step]) * (reached - self._time)
            self._time = reached
            if reached == profile.times[self._step + 1]:
                self._step += 1
        return self._unused

    def _find_start(self) -> None:
        """Finds the shortest overloaded window that has this end."""
        energy = 0
        for i in range(self.profile.count - 1, -1, -1):
            task = self.by_start[i]
            if self.free_energy[task] and self.latest_end[task] <= self.end:
                energy += self.free_energy[task]
                self.start = self.earliest_start[task]
                self.excess = self.unused_before_task[task] + energy - self._unused
                if self.excess > 0:
                    return

"""The time-table propagator for `cumulative`."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.engine.store import Store
from tdsolve.consistency.propagators.scheduling.profile import Profile
from tdsolve.consistency.propagators.scheduling.tasks import least_positive

if not cython.compiled:
    from tdsolve.consistency.engine.propagator import LINEAR
    from tdsolve.consistency.engine.store import BOUNDS
    from tdsolve.consistency.propagators.scheduling.tasks import are_distinct, size_if_present


class Timetable(BasePropagator):
    """Fails if the `Profile` exceeds the limit, and keeps tasks off the steps that lack room.

    Heights must not be negative. A bound moves past one step at a time, so that each move has a
    short explanation. An optional task that has no place gets the length or the height 0. A run
    costs O(n log n), and one more for each step that a task meets at its earliest or its latest.
    """

    def __init__(
        self, store: Store, origins: list[int], lengths: list[int], heights: list[int], limit: int
    ) -> None:
        scope = [*origins, *lengths, *heights, limit]
        BasePropagator.__init__(self, store, scope, BOUNDS, LINEAR)
        self.idempotent = are_distinct(store, scope)
        self.profile, self.limit = Profile(origins, lengths, heights), limit
        self.least_length = self.longs_of([least_positive(store.domains[x]) for x in lengths])
        self.least_height = self.longs_of([least_positive(store.domains[x]) for x in heights])

    def propagate(self) -> bool:
        store, profile = self.store, self.profile
        self.has_grown = True
        while self.has_grown:
            self.has_grown = False
            self.deadline.spend(3 * profile.count + profile.visits)
            profile.visits = 0
            profile.build(store.min, store.max)
            if not store.set_min(self.limit, profile.peak):
                return False
            for task in range(profile.count):
                if store.max[profile.heights[task]] + profile.peak <= store.min[self.limit]:
                    continue
                if not self._filter(task):
                    return False
        return True

    def _filter(self, task: int) -> bool:
        store, profile = self.store, self.profile
        origin, length, height = profile.origins[task], profile.lengths[task], profile.heights[task]
        if store.min[length] > 0:
            if store.min[height] > store.min[self.limit]:
                if not store.set_min(self.limit, store.min[height]):
                    return False
            if store.size[height] > 1 and not self._limit_height(task):
                return False
        room = store.max[self.limit] - store.min[height]
        if store.min[height] == 0:
            return store.min[length] <= 0 or self._has_place(task) or store.set_max(height, 0)
        if room >= profile.peak:
            return True
        if store.min[length] <= 0:
            if not self._has_place(task):
                return store.set_max(length, 0)
        elif store.size[origin] > 1 and not self._move(task, room):
            return False
        return store.size[length] == 1 or self._limit_length(task, room)

    def _move(self, task: int, room: int) -> bool:
        store, profile = self.store, self.profile
        origin, length = profile.origins[task], store.min[profile.lengths[task]]
        size = store.size[origin]
        while True:
            step = profile.last_obstacle(task, store.min[origin], store.min[origin] + length, room)
            if step < 0:
                break
            if not store.set_min(origin, profile.times[step + 1]):
                return False
        while True:
            step = profile.first_obstacle(task, store.max[origin], store.max[origin] + length, room)
            if step < 0:
                break
            if not store.set_max(origin, profile.times[step] - length):
                return False
        if store.size[origin] < size and store.max[origin] < store.min[origin] + length:
            self.has_grown = True
        return True

    def _has_place(self, task: int) -> bool:
        """Whether an optional task is absent already, or fits somewhere at its least size."""
        store, profile = self.store, self.profile
        length = size_if_present(store, profile.lengths[task], self.least_length[task])
        height = size_if_present(store, profile.heights[task], self.least_height[task])
        room, origin = store.max[self.limit] - height, profile.origins[task]
        if length == 0 or height == 0 or room >= profile.peak:
            return True
        return (
            profile.first_fit(task, store.min[origin], store.max[origin], length, room)
            <= store.max[origin]
        )

    def _limit_height(self, task: int) -> bool:
        profile, room = self.profile, self.store.max[self.limit]
        if profile.part_start[task] < profile.part_end[task]:
            room -= profile.peak_without(task)
        return self.store.set_max(profile.heights[task], room)

    def _limit_length(self, task: int, room: int) -> bool:
        """Ends the task before the first obstacle that it cannot start after."""
        store, profile = self.store, self.profile
        origin, length = profile.origins[task], profile.lengths[task]
        latest = store.max[origin]
        step = profile.first_obstacle(task, latest, latest + store.max[length], room)
        return step < 0 or store.set_max(length, max(0, profile.times[step] - store.min[origin]))

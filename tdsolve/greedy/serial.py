"""The serial schedule generation scheme (Kelley, 1963), forwards or backwards in time."""

from __future__ import annotations

from collections import Counter
from itertools import accumulate

import cython

from tdsolve._native.arrays import Memory
from tdsolve._native.deadline import Deadline
from tdsolve._native.heap import Heap
from tdsolve.greedy.loads import Loads
from tdsolve.greedy.project import Project

if not cython.compiled:
    from tdsolve._native.bits import Longs


class SerialScheme(Memory):
    """Takes the activities by priority, after their predecessors, and starts each at its earliest.

    An activity whose start is fixed keeps it. No other is held to its latest start.
    If `mirrored`, all times are negated, and so each activity starts at its latest.
    """

    def __init__(self, project: Project, mirrored: bool, deadline: Deadline) -> None:
        activities, self.deadline = project.activities, deadline
        self.count = len(activities)
        self.starts = self.longs(self.count)
        self.is_fixed = self.ints_of([each.earliest == each.latest for each in activities])

        arcs: list[list[tuple[int, int]]] = [[] for _ in activities]
        for number, activity in enumerate(activities):
            for successor, lag in activity.successors.items():
                arcs[successor if mirrored else number].append(
                    (number if mirrored else successor, lag)
                )
        self.first_arc = self.ints_of(list(accumulate(map(len, arcs), initial=0)))
        self.targets = self.ints_of([target for own in arcs for target, _ in own])
        self.lags = self.longs_of([lag for own in arcs for _, lag in own])

        demands = [demand for activity in activities for demand in activity.demands]
        sizes = [len(activity.demands) for activity in activities]
        self.first_demand = self.ints_of(list(accumulate(sizes, initial=0)))
        self.resources = self.ints_of([d.resource for d in demands])
        self.offsets = self.longs_of(
            [-d.offset - d.length if mirrored else d.offset for d in demands]
        )
        self.lengths = self.longs_of([d.length for d in demands])
        self.heights = self.longs_of([d.height for d in demands])

        uses = Counter([demand.resource for demand in demands])
        self.loads = Loads(project.capacities, [uses[r] for r in range(len(project.capacities))])
        self.eligible = Heap(self.count)
        self.waiting = self.ints(self.count)  # predecessors that are not placed yet

    def generate(self, priorities: Longs) -> int:
        """Raises `starts` from the earliest starts to a schedule. A low priority comes first."""
        self.loads.clear()
        for arc in range(self.first_arc[self.count]):
            self.waiting[self.targets[arc]] += 1
        for activity in range(self.count):
            if self.is_fixed[activity]:
                self._occupy(activity)
            if not self.waiting[activity]:
                self.eligible.put(activity, priorities[activity], self.starts[activity])
        while self.eligible.size:
            activity = self.eligible.pop()
            if not self.is_fixed[activity]:
                self._find_room(activity)
                self._occupy(activity)
            for arc in range(self.first_arc[activity], self.first_arc[activity + 1]):
                target = self.targets[arc]
                if not self.is_fixed[target]:
                    self.starts[target] = max(
                        self.starts[target], self.starts[activity] + self.lags[arc]
                    )
                self.waiting[target] -= 1
                if not self.waiting[target]:
                    self.eligible.put(target, priorities[target], self.starts[target])
            demands = self.first_demand[activity + 1] - self.first_demand[activity]
            self.deadline.spend(25 + 20 * demands + self.loads.visits // 3)
            self.loads.visits = 0
        return 0

    def _find_room(self, activity: int) -> None:
        """Goes round its demands until all fit at one start."""
        first, last = self.first_demand[activity], self.first_demand[activity + 1]
        demand, fitting = first, 0
        while fitting < last - first:
            wanted = self.starts[activity] + self.offsets[demand]
            found = self.loads.earliest_fit(
                self.resources[demand], wanted, self.lengths[demand], self.heights[demand]
            )
            self.starts[activity] += found - wanted
            fitting = fitting + 1 if found == wanted else 1
            demand = demand + 1 if demand + 1 < last else first

    def _occupy(self, activity: int) -> None:
        for demand in range(self.first_demand[activity], self.first_demand[activity + 1]):
            start = self.starts[activity] + self.offsets[demand]
            self.loads.occupy(
                self.resources[demand], start, self.lengths[demand], self.heights[demand]
            )

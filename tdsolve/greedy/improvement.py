"""Schedules a project by priority rules, and then improves the schedule by local search.

Source: Valls, Ballestín and Quintanilla, "Justification and RCPSP: A Technique That Pays",
EJOR, 2005.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython

from tdsolve._native.arrays import Memory
from tdsolve._native.deadline import Deadline
from tdsolve._native.rng import Rng
from tdsolve.greedy.project import Project
from tdsolve.greedy.serial import SerialScheme

_INFINITY: float = cython.declare(cython.double, float("inf"))


def priority_rules(project: Project) -> list[list[int]]:
    """Priorities by latest start, and by falling energy, height and length."""
    activities, capacities = project.activities, project.capacities
    rules = [[activity.latest for activity in activities]]
    for of_length, of_height in (1, 1), (0, 1), (1, 0):
        sizes = [
            sum(
                d.length**of_length * (d.height / max(capacities[d.resource], 1)) ** of_height
                for d in activity.demands
            )
            for activity in activities
        ]
        ranks = {size: rank for rank, size in enumerate(sorted(set(sizes), reverse=True))}
        rules.append([ranks[size] for size in sizes])
    return rules


class ScheduleImprovement(Memory):
    """Keeps a current schedule, and takes each new one that is no worse.

    Schedules compare by their `overrun`, the total time by which activities pass their latest
    starts, and then by `cost`. That is the sum, or else the maximum, of some weighted times. Each
    new schedule is also justified: shifted right in the order of its ends, and then left again.
    """

    def __init__(
        self,
        project: Project,
        costs: list[tuple[int, int, int]],
        adds: bool,
        seed: int,
        deadline: Deadline,
    ) -> None:
        """Each cost is an activity, an offset from its start, and a positive weight."""
        activities = project.activities
        self.count = len(activities)
        self.forward = SerialScheme(project, False, deadline)
        self.backward = SerialScheme(project, True, deadline)
        self.earliest = self.longs_of([activity.earliest for activity in activities])
        self.latest = self.longs_of([activity.latest for activity in activities])
        durations = [max([0] + [d.offset + d.length for d in a.demands]) for a in activities]
        self.durations = self.longs_of(durations)
        self.mean_duration = sum(durations) // max(self.count - durations.count(0), 1) + 1
        self.terms, self.adds = len(costs), adds
        self.term_activities = self.ints_of([activity for activity, _, _ in costs])
        self.term_offsets = self.longs_of([offset for _, offset, _ in costs])
        self.term_weights = self.longs_of([weight for _, _, weight in costs])
        self.priorities, self.current = self.longs(self.count), self.longs(self.count)
        self.overrun = self.cost = _INFINITY
        self.rng = Rng(seed)

    def starts(self) -> list[int]:
        """The current schedule."""
        return [self.current[activity] for activity in range(self.count)]

    def try_priorities(self, priorities: Sequence[int]) -> bool:
        """Returns whether they give a better schedule."""
        for activity in range(self.count):
            self.priorities[activity] = priorities[activity]
        return self._generate()

    def try_neighbour(self) -> bool:
        """The same for the order of the current starts, with some of them moved at random."""
        rng = self.rng
        for activity in range(self.count):
            self.priorities[activity] = self.current[activity]
        # Both how many move and how far vary over orders of magnitude.
        reach = min(self.mean_duration << rng.below(4), 1 << 57)
        for _ in range(1 + rng.below(1 + (self.count >> rng.below(7)))):
            activity = rng.below(self.count)
            self.priorities[activity] = self.current[activity] + rng.below(2 * reach + 1) - reach
        return self._generate()

    def _generate(self) -> bool:
        is_better = self._shift_left()
        self._shift_right()
        return self._shift_left() or is_better

    def _shift_left(self) -> bool:
        starts = self.forward.starts
        for activity in range(self.count):
            starts[activity] = self.earliest[activity]
        self.forward.generate(self.priorities)
        overrun, cost = 0.0, 0.0 if self.adds else -_INFINITY
        for activity in range(self.count):
            overrun += max(0, starts[activity] - self.latest[activity])
        for term in range(self.terms):
            value = float(starts[self.term_activities[term]] + self.term_offsets[term])
            value *= self.term_weights[term]
            cost = cost + value if self.adds else max(cost, value)
        if overrun > self.overrun or (overrun == self.overrun and cost > self.cost):
            return False
        is_better = overrun < self.overrun or cost < self.cost
        self.overrun, self.cost = overrun, cost
        for activity in range(self.count):
            self.current[activity] = starts[activity]
        return is_better

    def _shift_right(self) -> int:
        """Leaves as priorities the starts of the last schedule, once moved towards its end."""
        starts, negated = self.forward.starts, self.backward.starts
        end = starts[0]
        for activity in range(self.count):
            self.priorities[activity] = -starts[activity] - self.durations[activity]
            end = max(end, starts[activity] + self.durations[activity])
        for activity in range(self.count):
            negated[activity] = -min(self.latest[activity], end - self.durations[activity])
        self.backward.generate(self.priorities)
        for activity in range(self.count):
            self.priorities[activity] = -negated[activity]
        return 0

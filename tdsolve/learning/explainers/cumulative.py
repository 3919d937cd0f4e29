"""Explanations of `cumulative`.

Sources: Schutt, Feydy, Stuckey and Wallace, "Explaining the Cumulative Propagator", Constraints,
2011; Schutt, Feydy and Stuckey, "Explaining Time-Table-Edge-Finding Propagation for the Cumulative
Resource Constraint", CPAIOR 2013.
"""

from __future__ import annotations

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.propagators.scheduling.energy import EnergyCheck
from tdsolve.consistency.propagators.scheduling.energy_windows import EnergyWindows
from tdsolve.consistency.propagators.scheduling.profile import Profile
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.explainers.task_view import TaskView
from tdsolve.learning.reason import Reason
from tdsolve.model.constraints.packing import Cumulative
from tdsolve.model.flat import numbers_in


def explainer_of(reason: Reason, constraint: Cumulative, propagator: BasePropagator) -> Explainer:
    is_energy = isinstance(propagator, EnergyCheck)
    return (EnergyExplainer if is_energy else TimetableExplainer)(reason, constraint)


class TimetableExplainer(Explainer):
    """A time at which just enough tasks run to pass the limit, or times that leave one no place.

    In the view, the origin of task t has the position t, and its length and height follow at
    distances of `count`.
    """

    def __init__(self, reason: Reason, constraint: Cumulative) -> None:
        count = self.count = len(constraint.origins)
        Explainer.__init__(self, reason, 4 * count)
        sizes = numbers_in(constraint.lengths + constraint.heights)
        self.view = TaskView(reason, numbers_in(constraint.origins), sizes)
        self.profile = Profile(*[list(range(i * count, (i + 1) * count)) for i in range(3)])
        self.limit = numbers_in([constraint.condition.operand])[0]
        heights = [(-self.view.high[2 * count + task], task) for task in range(count)]
        self.tallest_first = self.ints_of([task for _, task in sorted(heights)])
        self.covering = self.ints(count)

    def explain(self) -> bool:
        if self._explain_overload():
            return True
        if self.view.focus >= 0 and self._explain_no_place(self.view.focus % self.count):
            return True
        for task in range(self.count):
            if self._explain_no_place(task):
                return True
        return False

    def _explain_overload(self) -> bool:
        """Builds the profile. Of the times that pass the limit, it takes the one that asks least of
        the focus: the first if that was raised, and else the last.
        """
        view, profile, reason = self.view, self.profile, self.reason
        view.load()
        profile.build(view.low, view.high)
        self.capacity = reason.max(self.limit)
        if profile.peak <= self.capacity:
            return False
        task, found = view.focus % self.count if view.focus >= 0 else -1, -1
        for step in range(profile.steps):
            if profile.loads[step] <= self.capacity:
                continue
            if task >= 0 and profile.covers(task, step):
                found = step
                if view.was_raised():
                    break
            elif found < 0:
                found = step
        first, last = profile.times[found], profile.times[found + 1] - 1
        time = first + (last - first) // 2
        if 0 <= view.focus < self.count:
            time = first if view.was_raised() else last
        self._require_load(time, time, -1, 0)
        return True

    def _explain_no_place(self, task: int) -> bool:
        view, profile, reason = self.view, self.profile, self.reason
        length, height = view.low[self.count + task], view.low[2 * self.count + task]
        if length <= 0 or height <= 0 or height + profile.peak <= self.capacity:
            return False
        if height > self.capacity:
            reason.at_least(view.variables[self.count + task], 1)
            view.require_size(2 * self.count + task)
            reason.at_most(self.limit, height - 1)
            return True
        room, start, latest = self.capacity - height, view.low[task], view.high[task]
        if profile.first_fit(task, start, latest, length, room) <= latest:
            return False
        while start <= latest:
            # A task that starts from `first - length + 1` to `last` meets the tasks of this step.
            step = profile.last_obstacle(task, start, start + length, room)
            last = max(profile.times[step], min(latest, profile.times[step + 1] - 1))
            first = min(start + length - 1, last)
            self._require_load(first, last, task, height)
            if start == view.low[task]:
                reason.at_least(view.variables[task], first - length + 1)
            start = last + 1
        reason.at_most(view.variables[task], start - 1)
        self._require_sizes(task)
        return True

    def _require_load(self, first: int, last: int, skipped: int, load: int) -> int:
        """Requires that tasks run from `first` to `last`, until they and `load` pass the limit.

        The focus and those that run then at the root come first, and the tallest next.
        """
        profile, others = self.profile, 0
        for i in range(self.count):
            task = self.tallest_first[i]
            if profile.part_start[task] > first or profile.part_end[task] <= last:
                continue
            if task == skipped or not profile.part_height[task]:
                continue
            if self._is_free(task, first, last):
                load += self._require_running(task, first, last)
            else:
                self.covering[others] = task
                others += 1
        for i in range(others):
            if load > self.capacity:
                break
            load += self._require_running(self.covering[i], first, last)
        return self.reason.at_most(self.limit, load - 1)

    def _is_free(self, task: int, first: int, last: int) -> bool:
        view, reason = self.view, self.reason
        if view.focus >= 0 and task == view.focus % self.count:
            return True
        origin, length = view.variables[task], view.variables[self.count + task]
        if (
            reason.root_max(origin) > first
            or reason.root_min(origin) + reason.root_min(length) <= last
        ):
            return False
        return reason.root_min(view.variables[2 * self.count + task]) > 0

    def _require_running(self, task: int, first: int, last: int) -> int:
        """Returns its height."""
        view = self.view
        self.reason.at_most(view.variables[task], first)
        self.reason.at_least(view.variables[task], last + 1 - view.low[self.count + task])
        self._require_sizes(task)
        return view.low[2 * self.count + task]

    def _require_sizes(self, task: int) -> int:
        self.view.require_size(self.count + task)
        return self.view.require_size(2 * self.count + task)


class EnergyExplainer(TimetableExplainer):
    """A window, and for just enough tasks the bounds that keep a part of them inside it."""

    def __init__(self, reason: Reason, constraint: Cumulative) -> None:
        TimetableExplainer.__init__(self, reason, constraint)
        self.cost *= 2
        self.windows = EnergyWindows(self.profile)

    def explain(self) -> bool:
        view, reason, windows = self.view, self.reason, self.windows
        if self._explain_overload():
            return True
        if not windows.find_overload(view.low, view.high, self.capacity):
            return False
        spare = -self.capacity * (windows.end - windows.start) - 1
        for task in range(self.count):
            inside = self._inside(view.low[task], view.high[task], view.low[self.count + task])
            spare += inside * view.low[2 * self.count + task]
        for i in range(self.count - 1, -1, -1):
            spare -= self._require_inside(self.tallest_first[i], spare)
        reason.at_most(self.limit, self.capacity)
        return True

    def _inside(self, earliest: int, latest: int, length: int) -> int:
        """The least time that a task spends in the window."""
        start, end = self.windows.start, self.windows.end
        return max(0, min(length, end - start, earliest + length - start, end - latest))

    def _require_inside(self, task: int, spare: int) -> int:
        """Requires nothing if the spare energy allows. Returns how much of that it has used."""
        view, reason = self.view, self.reason
        origin, length = view.variables[task], view.low[self.count + task]
        inside = self._inside(view.low[task], view.high[task], length)
        gain = inside * view.low[2 * self.count + task]
        if gain:
            root_length = reason.root_min(view.variables[self.count + task])
            root_height = reason.root_min(view.variables[2 * self.count + task])
            gain -= root_height * self._inside(
                reason.root_min(origin), reason.root_max(origin), root_length
            )
        if gain <= spare:
            return gain
        reason.at_least(origin, self.windows.start + inside - length)
        reason.at_most(origin, self.windows.end - inside)
        self._require_sizes(task)
        return 0

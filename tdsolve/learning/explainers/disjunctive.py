"""Explanations of `noOverlap` on a line, for overloads, detectable precedences and edge finding.

Source: Vilím, "Computing Explanations for the Unary Resource Constraint", CPAIOR 2005.
"""

from __future__ import annotations

import cython

from tdsolve.consistency.propagators.scheduling.unary_rules import UnaryRules
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.explainers.task_view import TaskView
from tdsolve.learning.reason import Reason

if not cython.compiled:
    from tdsolve._native.bits import Longs


class MachineExplainer(Explainer):
    """Applies `UnaryRules` to the view, and names the fewest late tasks on which one of them fails.

    Times are those of the `rules` at work, which may run backwards. Each window is widened as far
    as it stays too small.
    """

    def __init__(self, reason: Reason, origins: list[int], lengths: list[int]) -> None:
        count = self.count = len(origins)
        Explainer.__init__(self, reason, 3 * count * len(origins).bit_length())
        self.view = TaskView(reason, origins, lengths)
        self.forward, self.backward = UnaryRules(count, False), UnaryRules(count, True)
        self.members = self.ints(count)

    def explain(self) -> bool:
        self.view.load()
        first, second = self.forward, self.backward
        if 0 <= self.view.focus < self.count and not self.view.was_raised():
            first, second = second, first
        return self._explain_by(first) or self._explain_by(second)

    def _explain_by(self, rules: UnaryRules) -> bool:
        view, self.rules = self.view, rules
        for task in range(self.count):
            length = view.low[self.count + task]
            rules.set_task(task, view.low[task], view.high[task], length, length > 0)
        rules.prepare()
        rules.follow_detectable_precedences()
        task = self._late_task()
        if task >= 0:
            self._explain_precedences(task)
        elif not rules.find_edges():
            self._require_overload(-1, rules.overloaded_by)
        else:
            task = self._late_task()
            if task < 0:
                return False
            due = self._require_overload(task, rules.due[task])
            self._require_not_last(task, rules.latest_end, rules.due[task])
            self._require_ends(task, due)
        return True

    def _late_task(self) -> int:
        """A task that the rules have raised past its latest start, or -1."""
        for task in range(self.count):
            if self.rules.raised[task] > self.rules.latest_start[task]:
                return task
        return -1

    def _explain_precedences(self, task: int) -> int:
        """The task cannot come last, and yet it cannot end before any of the others must start."""
        rules = self.rules
        self._require_not_last(task, rules.latest_start, rules.earliest_end[task] - 1)
        latest = rules.latest_start[self.members[0]]
        for i in range(self.size):
            latest = max(latest, rules.latest_start[self.members[i]])
        for i in range(self.size):
            self._starts_by(self.members[i], latest)
        return self._starts_from(task, latest + 1 - rules.lengths[task])

    def _require_not_last(self, task: int, keys: Longs, most: int) -> int:
        """Requires that some others, whose keys are at most that, cannot all precede the task."""
        latest = self.rules.latest_start[task]
        work = self._collect(keys, most, task, False, latest)
        for i in range(self.size):
            self._starts_from(self.members[i], latest + 1 - work)
        self.view.require_size(self.count + task)
        return self._starts_by(task, latest)

    def _require_overload(self, task: int, due: int) -> int:
        """Requires that some tasks fill a window, which could not hold them all and the given one.

        Returns the end of the window, which is `due` or later. The given task is not held to it.
        """
        work = self._collect(self.rules.latest_end, due, task, True, due)
        start = self.rules.earliest_start[self.members[self.size - 1]]
        for i in range(self.size):
            self._starts_from(self.members[i], start)
        self._require_ends(task, start + work - 1)
        return start + work - 1

    def _require_ends(self, skipped: int, due: int) -> int:
        for i in range(self.size):
            if self.members[i] != skipped:
                self._starts_by(self.members[i], due - self.rules.lengths[self.members[i]])
        return 0

    def _collect(self, keys: Longs, most: int, task: int, with_task: bool, time: int) -> int:
        """Takes `members` by falling earliest start until they cannot end by that time.

        They are tasks whose keys are at most `most`, with or without the given one. It requires
        their lengths, and returns the sum.
        """
        rules, work, self.size = self.rules, 0, 0
        for leaf in range(rules.leaves - 1, -1, -1):
            other = rules.task_at[leaf]
            if with_task if other == task else keys[other] <= most:
                self.members[self.size] = other
                self.size += 1
                self.view.require_size(self.count + other)
                work += rules.lengths[other]
                if rules.earliest_start[other] + work > time:
                    return work
        raise AssertionError("tdsolve met a wrong explanation, and withholds the answer")

    def _starts_from(self, task: int, time: int) -> int:
        if self.rules.mirrored:
            return self.reason.at_most(self.view.variables[task], -time - self.rules.lengths[task])
        return self.reason.at_least(self.view.variables[task], time)

    def _starts_by(self, task: int, time: int) -> int:
        if self.rules.mirrored:
            return self.reason.at_least(self.view.variables[task], -time - self.rules.lengths[task])
        return self.reason.at_most(self.view.variables[task], time)

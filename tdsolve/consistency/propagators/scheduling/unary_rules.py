"""Detectable precedences, overload checking and edge finding for tasks on one machine.

Source: Vilím, Barták and Čepek, "Extension of O(n log n) Filtering Algorithms for the Unary
Resource Constraint to Optional Activities", Constraints, 2005.
"""

from __future__ import annotations

import cython

from tdsolve._native.arrays import Memory
from tdsolve.consistency.propagators.scheduling.theta_tree import ThetaLambdaTree

if not cython.compiled:
    from tdsolve.consistency.propagators.sorting import sort_by


class UnaryRules(Memory):
    """Deduces later earliest starts, in O(n log n). If `mirrored`, its time runs backwards.

    Call `set_task` for each task, then `prepare`, then the rules. Those put in `raised` a time
    before which a task cannot start if it is present. Optional tasks never move the others.
    """

    def __init__(self, count: int, mirrored: bool) -> None:
        self.count, self.mirrored = count, mirrored
        self.lengths = self.longs(count)  # 0 for a task that is absent
        self.is_present = self.ints(count)
        self.earliest_start, self.latest_start = self.longs(count), self.longs(count)
        self.earliest_end, self.latest_end = self.longs(count), self.longs(count)
        self.raised = self.longs(count)
        # For a task that edge finding raised: it follows the others that must end by this time.
        self.due = self.longs(count)
        self.by_earliest_start = self.ints_of(range(count))
        self.by_latest_start = self.ints_of(range(count))
        self.by_earliest_end = self.ints_of(range(count))
        self.by_latest_end = self.ints_of(range(count))
        self.leaf_of, self.task_at = self.ints(count), self.ints(count)
        self.tree = ThetaLambdaTree(count)

    def set_task(self, task: int, earliest: int, latest: int, length: int, present: bool) -> None:
        """Takes the bounds of its start, in forward time, and its least length if it is present."""
        if self.mirrored:
            earliest, latest = -latest - length, -earliest - length
        self.raised[task] = self.earliest_start[task] = earliest
        self.latest_start[task] = latest
        self.earliest_end[task], self.latest_end[task] = earliest + length, latest + length
        self.lengths[task], self.is_present[task] = length, present

    def prepare(self) -> None:
        sort_by(self.by_earliest_start, self.earliest_start, self.count)
        self.leaves = 0
        for i in range(self.count):
            task = self.by_earliest_start[i]
            if self.lengths[task]:
                self.leaf_of[task], self.task_at[self.leaves] = self.leaves, task
                self.leaves += 1

    def is_settled(self, task: int) -> bool:
        """Whether it is absent, or present and fixed. Only an overload could then raise it."""
        if self.is_present[task]:
            return self.earliest_start[task] == self.latest_start[task]
        return self.lengths[task] == 0

    def follow_detectable_precedences(self) -> None:
        """Starts each task after all those that must start before it can end."""
        tree, inserted = self.tree, 0
        sort_by(self.by_earliest_end, self.earliest_end, self.count)
        sort_by(self.by_latest_start, self.latest_start, self.count)
        tree.clear(self.leaves)
        for i in range(self.count):
            task = self.by_earliest_end[i]
            if self.is_settled(task):
                continue
            while inserted < self.count:
                other = self.by_latest_start[inserted]
                if self.latest_start[other] >= self.earliest_end[task]:
                    break
                if self.is_present[other]:
                    tree.insert(
                        self.leaf_of[other], self.earliest_start[other], self.lengths[other]
                    )
                inserted += 1
            if tree.finish[1] > self.raised[task]:
                self.raised[task] = max(self.raised[task], tree.finish_without(self.leaf_of[task]))

    def find_edges(self) -> bool:
        """Puts after the tasks that must end by some time each other that cannot fit among them.

        Returns False if those tasks themselves do not fit. That time is then `overloaded_by`.
        """
        tree = self.tree
        sort_by(self.by_latest_end, self.latest_end, self.count)
        tree.clear(self.leaves)
        for leaf in range(self.leaves):
            task = self.task_at[leaf]
            is_optional = not self.is_present[task]
            tree.place(leaf, self.earliest_start[task], self.lengths[task], is_optional)
        tree.build()
        for i in range(self.count - 1, -1, -1):
            last = self.by_latest_end[i]
            if not self.is_present[last]:
                continue
            due = self.latest_end[last]
            if tree.finish[1] > due:
                self.overloaded_by = due
                return False
            while tree.grey_finish[1] > due:
                task = self.task_at[tree.responsible_leaf()]
                if tree.finish[1] > self.raised[task]:
                    self.raised[task], self.due[task] = tree.finish[1], due
                tree.remove(self.leaf_of[task])
            if self.is_settled(last):
                tree.remove(self.leaf_of[last])
            else:
                tree.make_grey(self.leaf_of[last])
        return True

"""The bounds of the variables of some tasks, copied from the view of a `Reason`."""

from __future__ import annotations

from tdsolve._native.arrays import Memory
from tdsolve.consistency.propagators.scheduling.tasks import least_positive
from tdsolve.learning.reason import Reason


class TaskView(Memory):
    """`low` and `high` by position: first the origins, and then the sizes (lengths and heights).

    A size that is positive counts as at least the least positive value of its first domain, since
    an interval domain forgets that gap.
    """

    def __init__(self, reason: Reason, origins: list[int], sizes: list[int]) -> None:
        self.reason = reason
        domains = [self.reason.store.domains[x] for x in origins + sizes]
        self.variables = self.ints_of(origins + sizes)
        self.low = self.longs_of([domain.low for domain in domains])
        self.high = self.longs_of([domain.high for domain in domains])
        self.least = self.longs_of(
            [1] * len(origins) + list(map(least_positive, domains[len(origins) :]))
        )
        unfixed = [position for position, domain in enumerate(domains) if domain.size > 1]
        self.open_count, self.open_positions = len(unfixed), self.ints_of(unfixed)

    def load(self) -> None:
        """Sets `focus` to a position of the reason's focus, or to -1."""
        reason, self.focus = self.reason, -1
        for i in range(self.open_count):
            position = self.open_positions[i]
            x = self.variables[position]
            self.low[position], self.high[position] = reason.min(x), reason.max(x)
            if self.low[position] > 0:
                self.low[position] = max(self.low[position], self.least[position])
            if x == reason.focus:
                self.focus = position

    def was_raised(self) -> bool:
        """Whether the focus lost its low values, rather than its high ones."""
        return self.focus >= 0 and self.reason.focus_high < self.reason.store.min[self.reason.focus]

    def require_size(self, position: int) -> int:
        """Requires that a size is at least its `low`."""
        size = self.low[position]
        return self.reason.at_least(
            self.variables[position], 1 if size == self.least[position] else size
        )

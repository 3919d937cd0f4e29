"""What the scheduling propagators share: the sizes of optional tasks, and backing off."""

from __future__ import annotations

from collections.abc import Iterable

from tdsolve import parameters
from tdsolve.consistency.engine.store import Store
from tdsolve.model.domain import Domain


def least_positive(domain: Domain) -> int:
    """The least positive value of a length or a height, or 1 if it has none."""
    for low, high in domain.ranges:
        if high > 0:
            return int(max(low, 1))
    return 1


def size_if_present(store: Store, x: int, least: int) -> int:
    """The least positive value left to x, or 0 if there is none.

    `least` is the `least_positive` of its first domain, whose holes an interval domain forgets.
    """
    if store.min[x] > 0:
        return store.min[x]
    return max(least, store.next_value(x, 0)) if store.max[x] >= least else 0


def are_distinct(store: Store, scope: Iterable[int]) -> bool:
    """Whether no open variable occurs twice."""
    unfixed = [x for x in scope if store.size[x] > 1]
    return len(set(unfixed)) == len(unfixed)


class Backoff:
    """Decides when a redundant rule runs: the longer it has deduced nothing, the more rarely.

    Propagators do not ask at levels 0 and 1, where the root and its probes are.
    """

    def __init__(self) -> None:
        self._patience = parameters.SCHEDULING_BACKOFF_PATIENCE
        self._most_skipped = parameters.SCHEDULING_BACKOFF_MAX_SKIPPED
        self._fruitless = self._skipped = 0

    def skips(self) -> bool:
        if self._skipped < min(self._fruitless // self._patience, self._most_skipped):
            self._skipped += 1
            return True
        self._skipped = 0
        self._fruitless += 1
        return False

    def reward(self) -> None:
        """Notes that this run has deduced something."""
        self._fruitless = 0

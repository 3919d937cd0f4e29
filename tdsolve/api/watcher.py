"""Follows an optimisation as it improves: it reports, logs, and stops the search."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic

from tdsolve.model.terms import Values
from tdsolve.solving.controls import relative_gap
from tdsolve.solving.log import log
from tdsolve.solving.query import Query

_SECONDS_BETWEEN_BOUNDS = 1.0  # in the log


class StopRequested(Exception):
    """The caller has asked to end the run, with the solution that it has."""


class GapReached(Exception):
    """The best solution is within the gap of the bound."""


class ObjectiveWatcher:
    """Follows one query that optimises, and compares it with a solution that was known before.

    `report` gets the objective of each solution that beats all earlier ones. If it returns true,
    the strategy at work is left by StopRequested. Within the gap, it is left by GapReached.
    """

    def __init__(
        self, query: Query, incumbent: Values | None, gap: float, report: Callable[[int], object]
    ) -> None:
        assert query.objective is not None and query.prepared.source.objective is not None
        self._query, self._gap, self._report = query, gap, report
        self._flat, self._declared = query.objective, query.prepared.source.objective
        self.incumbent_cost: int | None = None  # as the query counts costs
        if incumbent is not None:
            value = self._declared.value(incumbent)
            self.incumbent_cost = self._flat.sign * value - self._flat.constant
        self._logged_bound, self._logged_at = query.lower_bound, monotonic()
        query.on_improvement, query.on_bound = self._on_improvement, self._on_bound

    def has_improved(self) -> bool:
        """Whether the query has a solution that is better than the incumbent."""
        cost = self._query.upper_bound
        if self._query.best is None or cost is None:
            return False
        return self.incumbent_cost is None or cost < self.incumbent_cost

    def _best_cost(self) -> int | None:
        return self._query.upper_bound if self.has_improved() else self.incumbent_cost

    def bound(self) -> int:
        """No solution has a better objective than this."""
        cost, bound = self._best_cost(), self._query.lower_bound
        return self._flat.objective(bound if cost is None else min(bound, cost))

    def _on_improvement(self, objective: int) -> None:
        if self.has_improved():
            log("solution %s, bound %s", *map(self._declared.text, (objective, self.bound())))
            if self._report(objective):
                raise StopRequested

    def _on_bound(self) -> None:
        bound = self._query.lower_bound
        if bound != self._logged_bound and monotonic() > self._logged_at + _SECONDS_BETWEEN_BOUNDS:
            self._logged_bound, self._logged_at = bound, monotonic()
            log("bound %s", self._declared.text(self.bound()))
        if self._gap and (cost := self._best_cost()) is not None:
            if 0 < relative_gap(self._flat.objective(cost), self.bound()) <= self._gap:
                raise GapReached

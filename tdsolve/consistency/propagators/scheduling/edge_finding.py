"""The propagator for `noOverlap` on a line: the disjunctive, or unary resource, constraint."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.engine.store import Store
from tdsolve.consistency.propagators.scheduling.tasks import Backoff, least_positive
from tdsolve.consistency.propagators.scheduling.unary_rules import UnaryRules

if not cython.compiled:
    from tdsolve.consistency.engine.propagator import COSTLY
    from tdsolve.consistency.engine.store import BOUNDS
    from tdsolve.consistency.propagators.scheduling.tasks import size_if_present


class EdgeFinding(BasePropagator):
    """Applies `UnaryRules` in both directions of time, in O(n log n) for n tasks.

    The scope is the origins and then the lengths, which are not negative. A task counts at its
    shortest. An optional one that has no place gets the length 0, and its start is never moved.
    """

    def __init__(self, store: Store, origins: list[int], lengths: list[int]) -> None:
        BasePropagator.__init__(self, store, origins + lengths, BOUNDS, COSTLY)
        self.count = len(origins)
        self.least = self.longs_of([least_positive(store.domains[x]) for x in lengths])
        self.forward, self.backward = UnaryRules(self.count, False), UnaryRules(self.count, True)
        self.cost = self.count * (16 + 4 * len(origins).bit_length())
        self.advised = True  # so that the engine charges little for a run that is skipped
        self.backoff = Backoff()

    def propagate(self) -> bool:
        if self.store.level > 1 and self._has_open_variable() and self.backoff.skips():
            return True
        self.deadline.spend(self.cost)
        if self._filter(self.forward) and self._filter(self.backward):
            return True
        self.backoff.reward()
        return False

    def _has_open_variable(self) -> bool:
        for position in range(self.arity):
            if self.store.size[self.scope[position]] > 1:
                return True
        return False

    def _filter(self, rules: UnaryRules) -> bool:
        store = self.store
        for task in range(self.count):
            origin, length = self.scope[task], self.scope[self.count + task]
            size = size_if_present(store, length, self.least[task])
            rules.set_task(task, store.min[origin], store.max[origin], size, store.min[length] > 0)
        rules.prepare()
        if not rules.find_edges():
            return False
        rules.follow_detectable_precedences()
        for task in range(self.count):
            if rules.raised[task] > rules.earliest_start[task] and not self._raise(rules, task):
                return False
        return True

    def _raise(self, rules: UnaryRules, task: int) -> bool:
        if not rules.is_present[task] and rules.raised[task] <= rules.latest_start[task]:
            return True
        self.backoff.reward()
        if not rules.is_present[task]:
            return self.store.set_max(self.scope[self.count + task], 0)
        if rules.mirrored:
            return self.store.set_max(self.scope[task], -rules.raised[task] - rules.lengths[task])
        return self.store.set_min(self.scope[task], rules.raised[task])

"""Explanations of `allDifferent`: a term that took the value, or a Hall set.

Source: Downing, Feydy and Stuckey, "Explaining alldifferent", ACSC 2012.
"""

from __future__ import annotations

from typing import cast

from tdsolve import parameters
from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.reason import Reason
from tdsolve.model.constraints.comparison import AllDifferent
from tdsolve.model.terms import Call


class AllDifferentExplainer(Explainer):
    """Finds terms that have fewer values between them than their number.

    Those are what a failed search for an augmenting path has reached. The matching is kept from
    one call to the next, and repaired. Values are numbered from `lowest`.
    """

    def __init__(
        self, reason: Reason, constraint: AllDifferent, propagator: BasePropagator
    ) -> None:
        scope = constraint.scope()
        offsets = [cast(int, t.args[1]) if isinstance(t, Call) else 0 for t in constraint.terms]
        Explainer.__init__(self, reason, len(scope))
        self.scope, self.offsets, self.count = (
            self.ints_of(scope),
            self.longs_of(offsets),
            len(scope),
        )
        self.excepted = frozenset(constraint.excepted)
        domains = [reason.store.domains[x] for x in scope]
        pairs = list(zip(domains, offsets, strict=True))
        self.lowest = min([domain.low + offset for domain, offset in pairs])
        span = max([domain.high + offset for domain, offset in pairs]) - self.lowest + 1
        self.span = span if span <= parameters.LCG_HALL_SET_MAX_SPAN else 0
        self._owners, self._seen_at = self.ints(self.span, -1), self.longs(self.span)
        self._reached_from = self.ints(self.span)
        self._is_excepted = self.ints(self.span)
        for value in self.excepted:
            if 0 <= value - self.lowest < self.span:
                self._is_excepted[value - self.lowest] = True
        self._matched, self._queue = self.ints(self.count, -1), self.ints(self.count)
        self._stamp = 0
        self.takes_values = True

    def explain(self) -> bool:
        return self.explain_by_pair() or self.explain_by_hall_set()

    def explain_by_pair(self) -> bool:
        """The focus is fixed to the value of another term."""
        reason, own = self.reason, -1
        if reason.focus < 0 or not reason.is_fixed(reason.focus):
            return False
        for i in range(self.count):
            if self.scope[i] == reason.focus:
                own = i
        taken = reason.focus_min + self.offsets[own]
        if self.excepted and taken in self.excepted:
            return False
        for i in range(self.count):
            x, value = self.scope[i], taken - self.offsets[i]
            if i != own and reason.store.min[x] == value and reason.store.size[x] == 1:
                if reason.is_fixed(x):
                    reason.bounds(x)
                    reason.bounds(reason.focus)
                    return True
        return False

    def explain_by_hall_set(self) -> bool:
        if not self.span:
            return False
        reason, matched = self.reason, self._matched
        for i in range(self.count):
            value = self.lowest + matched[i] - self.offsets[i]
            if matched[i] >= 0 and not reason.contains(self.scope[i], value):
                self._owners[matched[i]], matched[i] = -1, -1
        reason.work += 4 * self.count
        # With the focus last, the set that is found is the one that it overfills.
        for turn in range(2):
            for i in range(self.count):
                if matched[i] < 0 and turn == (self.scope[i] == reason.focus):
                    reached = self._augment(i)
                    for k in range(reached):
                        self._require_within_seen(self._queue[k])
                    if reached:
                        return True
        return False

    def _augment(self, root: int) -> int:
        """Returns 0 once the term is matched, and else how many terms it has put in `_queue`."""
        reason, queue, size, head = self.reason, self._queue, 1, 0
        self._stamp += 1
        queue[0] = root
        while head < size:
            i = queue[head]
            head += 1
            x, value = self.scope[i], reason.min(self.scope[i])
            last = reason.max(x)
            while value <= last:
                number = value + self.offsets[i] - self.lowest
                reason.work += 4
                if self._seen_at[number] != self._stamp:
                    self._seen_at[number], self._reached_from[number] = self._stamp, i
                    if self._owners[number] < 0:
                        self._flip(number)
                        return 0
                    queue[size] = self._owners[number]
                    size += 1
                value = reason.next_value(x, value)
        return size

    def _flip(self, number: int) -> None:
        """An excepted value never has an owner."""
        while number >= 0:
            i = self._reached_from[number]
            self._owners[number] = -1 if self._is_excepted[number] else i
            self._matched[i], number = number, self._matched[i]

    def _require_within_seen(self, i: int) -> int:
        reason, x, shift = self.reason, self.scope[i], self.offsets[i] - self.lowest
        low, high = reason.min(x), reason.max(x)
        while low > reason.root_min(x) and self._seen_at[low - 1 + shift] == self._stamp:
            low -= 1
        while high < reason.root_max(x) and self._seen_at[high + 1 + shift] == self._stamp:
            high += 1
        if low == high:
            return reason.equals(x, low)
        reason.at_least(x, low)
        reason.at_most(x, high)
        reason.work += high - low
        for value in range(low + 1, high):
            if self._seen_at[value + shift] != self._stamp:
                reason.differs(x, value)
        return 0

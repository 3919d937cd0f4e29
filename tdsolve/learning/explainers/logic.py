"""Explanations of clauses on sets of values, and of lexicographic order."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.reason import Reason
from tdsolve.model.flat import FlatClause, LexLess, numbers_in

if not cython.compiled:
    from tdsolve.learning.explainers.base import require_less


class ClauseExplainer(Explainer):
    """For a clause that the database cannot hold. Its flag, if any, is the last condition."""

    def __init__(self, reason: Reason, constraint: FlatClause, propagator: BasePropagator) -> None:
        Explainer.__init__(self, reason, len(constraint.terms))
        scope, sets = numbers_in(constraint.terms), list(constraint.members)
        self.count, self.has_flag = len(scope), constraint.flag is not None
        if constraint.flag is not None:
            scope.append(constraint.flag.number)
            sets.append(constraint.truth)
        self.scope = self.ints_of(scope)
        # From `starts[2 * position + truth]` on: the ends of the ranges that give it that truth.
        starts = [0]
        ends: list[int] = []
        for x, members in zip(scope, sets, strict=True):
            domain = self.reason.store.domains[x]
            hull = domain.between(domain.low, domain.high)
            for values in hull - members, hull & members:
                for pair in values.ranges:
                    ends.extend(pair)
                starts.append(len(ends))
        self.starts, self.ends = self.ints_of(starts), self.longs_of(ends)

    def explain(self) -> bool:
        if self.has_flag and not self._rules_out(self.count, False):
            if not self._rules_out(self.count, True):
                return False
            for position in range(self.count):
                if self._rules_out(position, False):
                    return True
            return False
        for position in range(self.count):
            if not self._rules_out(position, True):
                return False
        return True

    def _rules_out(self, position: int, truth: bool) -> bool:
        """Requires that the condition does not have that truth value, if the view shows it."""
        reason, x, slot = self.reason, self.scope[position], 2 * position + truth
        for i in range(self.starts[slot], self.starts[slot + 1], 2):
            if reason.next_value(x, self.ends[i] - 1) <= min(self.ends[i + 1], reason.max(x)):
                return False
        for i in range(self.starts[slot], self.starts[slot + 1], 2):
            reason.outside(x, self.ends[i], self.ends[i + 1])
        return True


class LexExplainer(Explainer):
    """The first list is at least the second on a prefix, and then greater."""

    def __init__(self, reason: Reason, constraint: LexLess, propagator: BasePropagator) -> None:
        Explainer.__init__(self, reason, len(constraint.first))
        self.first = self.ints_of(numbers_in(constraint.first))
        self.second = self.ints_of(numbers_in(constraint.second))
        self.count, self.strict = len(constraint.first), constraint.strict

    def explain(self) -> bool:
        reason = self.reason
        for i in range(self.count):
            x, y = self.first[i], self.second[i]
            if x == y:
                continue
            if reason.min(x) < reason.max(y):
                return False
            is_greater = reason.min(x) > reason.max(y)
            require_less(reason, y, x, not is_greater)
            if is_greater:
                return True
        return self.strict

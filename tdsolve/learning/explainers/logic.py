"""Explanations of clauses on sets of values, lexicographic order and value precedence."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.reason import Reason
from tdsolve.model.constraints.comparison import Precedence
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


class PrecedenceExplainer(Explainer):
    """A term has a value, but the chain of values cannot have come that far before it."""

    def __init__(self, reason: Reason, constraint: Precedence, propagator: BasePropagator) -> None:
        Explainer.__init__(self, reason, len(constraint.terms))
        self.scope, self.arity = self.ints_of(numbers_in(constraint.terms)), len(constraint.terms)
        self.values, self.count = self.longs_of(constraint.values), len(constraint.values)
        self.ranks = {value: rank for rank, value in enumerate(constraint.values)}
        self.covered = constraint.covered
        self.takes_values = True

    def explain(self) -> bool:
        reason, reached = self.reason, 0
        for position in range(self.arity):
            x = self.scope[position]
            if reached == self.count:
                return False
            if reason.contains(x, self.values[reached]):
                reached += 1
            elif reason.is_fixed(x) and self.ranks.get(reason.min(x), -1) > reached:
                reason.bounds(x)
                return self._keep_out(self.ranks[reason.min(x)], position)
        return self.covered and reached < self.count and self._keep_out(self.count, self.arity)

    def _keep_out(self, rank: int, end: int) -> bool:
        """Requires that the values before that rank do not all occur before that position."""
        for position in range(end - 1, -1, -1):
            if rank > position + 1:
                break
            if self.reason.contains(self.scope[position], self.values[rank - 1]):
                rank -= 1
                if rank == 0:
                    return False
            else:
                self.reason.differs(self.scope[position], self.values[rank - 1])
        return True

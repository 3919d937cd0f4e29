"""Explanations of minimum, maximum, absolute value and product, by bounds."""

from __future__ import annotations

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.reason import Reason
from tdsolve.model.flat import Operation, numbers_in


class ExtremumExplainer(Explainer):
    """For a maximum: some term is above the result, or all are below it.

    Term i is `signs[i] * terms[i]`, and the result is last. A minimum is the maximum of the negated
    values, and an absolute value is that of x and -x.
    """

    def __init__(self, reason: Reason, terms: list[int], signs: list[int]) -> None:
        Explainer.__init__(self, reason, len(terms))
        self.terms, self.signs = self.ints_of(terms), self.ints_of(signs)
        self.result = len(terms) - 1

    def explain(self) -> bool:
        result, highest, above = self.result, self._high(0), -1
        for i in range(result):
            highest = max(highest, self._high(i))
            if self._low(i) > self._high(result):
                if above < 0 or self.terms[i] == self.reason.focus:
                    above = i
        if above >= 0:
            limit = self._limit(self._high(result), self._low(above) - 1, result, result + 1, above)
            self._at_most(result, limit)
            self._at_least(above, limit + 1)
            return True
        if highest >= self._low(result):
            return False
        limit = self._limit(highest, self._low(result) - 1, 0, result, result)
        for i in range(result):
            self._at_most(i, limit)
        self._at_least(result, limit + 1)
        return True

    def _limit(self, least: int, most: int, first: int, end: int, above: int) -> int:
        """A number that parts some terms from one above them, at no literal for the focus."""
        reason = self.reason
        if self.terms[above] == reason.focus:
            low = reason.focus_low if self.signs[above] > 0 else -reason.focus_high
            return max(least, min(most, low - 1))
        for i in range(first, end):
            if self.terms[i] == reason.focus:
                high = reason.focus_high if self.signs[i] > 0 else -reason.focus_low
                return max(least, min(most, high))
        return most

    def _low(self, i: int) -> int:
        x = self.terms[i]
        return self.reason.min(x) if self.signs[i] > 0 else -self.reason.max(x)

    def _high(self, i: int) -> int:
        x = self.terms[i]
        return self.reason.max(x) if self.signs[i] > 0 else -self.reason.min(x)

    def _at_least(self, i: int, value: int) -> int:
        x = self.terms[i]
        return (
            self.reason.at_least(x, value) if self.signs[i] > 0 else self.reason.at_most(x, -value)
        )

    def _at_most(self, i: int, value: int) -> int:
        x = self.terms[i]
        return (
            self.reason.at_most(x, value) if self.signs[i] > 0 else self.reason.at_least(x, -value)
        )


class ProductExplainer(Explainer):
    """For factors that are never negative: their lower bounds, or their upper bounds."""

    def __init__(self, reason: Reason, first: int, second: int, result: int) -> None:
        Explainer.__init__(self, reason, 3)
        self.first, self.second, self.result = first, second, result

    def explain(self) -> bool:
        reason, x, y, result = self.reason, self.first, self.second, self.result
        low, high = reason.min(x) * reason.min(y), reason.max(x) * reason.max(y)
        if low > reason.max(result):
            limit = min(low - 1, reason.root_max(result))
            reason.at_most(result, limit)
            if limit >= 0:
                weakest = limit // reason.min(y) + 1
                reason.at_least(x, weakest)
                reason.at_least(y, limit // weakest + 1)
            return True
        if high >= reason.min(result):
            return False
        reason.at_least(result, high + 1)
        if reason.max(y):
            reason.at_most(x, high // reason.max(y))
        if reason.max(x) or not reason.max(y):
            reason.at_most(y, reason.max(y))
        return True


def operation_explainer(
    reason: Reason, constraint: Operation, propagator: BasePropagator
) -> Explainer | None:
    scope = numbers_in((*constraint.terms, constraint.result))
    if constraint.op in ("min", "max"):
        return ExtremumExplainer(reason, scope, [1 if constraint.op == "max" else -1] * len(scope))
    if constraint.op == "abs":
        return ExtremumExplainer(reason, [scope[0], *scope], [1, -1, 1])
    domains = [reason.store.domains[x] for x in scope]
    if constraint.op == "mul" and min(domains[0].low, domains[1].low) >= 0:
        return ProductExplainer(reason, scope[0], scope[1], scope[2])
    return None

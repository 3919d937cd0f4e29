"""Explanations of linear constraints."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.reason import Reason
from tdsolve.model.flat import Linear

if not cython.compiled:
    from tdsolve.learning.explainers.base import require_different


class LinearExplainer(Explainer):
    """The bounds that put a sum on the wrong side, each weakened as far as the excess allows.

    The excess goes first to drop literals, those of small coefficients first.

    Source: Schutt, Feydy, Stuckey and Wallace, "Explaining the Cumulative Propagator", Constraints,
    2011, on lifting.
    """

    def __init__(
        self, reason: Reason, constraint: Linear, propagator: BasePropagator | None = None
    ) -> None:
        Explainer.__init__(self, reason, len(constraint.terms))
        pairs = zip(constraint.coeffs, constraint.terms, strict=True)
        entries = sorted([(abs(coeff), coeff, var.number) for coeff, var in pairs if coeff])
        self.count = len(entries)
        self.coeffs = self.longs_of([entry[1] for entry in entries])
        self.variables = self.ints_of([entry[2] for entry in entries])
        self._bounds = self.longs(self.count)  # of the terms, in the view
        self._kept = self.ints(self.count)
        self.flag = -1 if constraint.flag is None else constraint.flag.number
        self.rhs = constraint.rhs
        self.inequality, self.negated = constraint.op == "le", constraint.op == "ne"
        self.is_difference = sorted(constraint.coeffs) == [-1, 1] and abs(constraint.rhs) < 1 << 62
        self.takes_values = not self.inequality and self.count <= 3

    def explain(self) -> bool:
        reason, holds = self.reason, True
        if self.flag >= 0:
            if not reason.is_fixed(self.flag):
                return False
            holds = reason.min(self.flag) == 1
            reason.bounds(self.flag)
        if self.inequality:
            return self._exceeds(1, self.rhs) if holds else self._exceeds(-1, -self.rhs - 1)
        if holds == self.negated:
            return self._equals()
        if self.is_difference:
            x, y = self.variables[1], self.variables[0]
            return require_different(reason, x, y, self.rhs)
        return self._exceeds(1, self.rhs) or self._exceeds(-1, -self.rhs)

    def _exceeds(self, sign: int, limit: int) -> bool:
        """Requires that `sign * sum > limit`, if the view shows it."""
        reason, bounds, total, focus = self.reason, self._bounds, 0, -1
        for i in range(self.count):
            x, coeff = self.variables[i], sign * self.coeffs[i]
            bounds[i] = reason.min(x) if coeff > 0 else reason.max(x)
            total += coeff * bounds[i]
            if x == reason.focus:
                focus = i
        if total <= limit:
            return False
        excess = total - limit - 1
        if focus >= 0:
            excess = self._weaken(focus, sign, excess)
        kept = 0
        for i in range(self.count):
            gain = self._gain(i, sign)
            if gain <= excess:
                excess -= gain
            else:
                self._kept[kept] = i
                kept += 1
        for k in range(kept):
            i = self._kept[k]
            if excess and i != focus:
                excess = self._weaken(i, sign, excess)
            if sign * self.coeffs[i] > 0:
                reason.at_least(self.variables[i], bounds[i])
            else:
                reason.at_most(self.variables[i], bounds[i])
        return True

    def _gain(self, i: int, sign: int) -> int:
        """By how much the bound of a term is better than the one that needs no literal."""
        x, coeff = self.variables[i], sign * self.coeffs[i]
        root = self.reason.root_min(x) if coeff > 0 else self.reason.root_max(x)
        return coeff * (self._bounds[i] - root)

    def _weaken(self, i: int, sign: int, excess: int) -> int:
        """Moves the bound of a term towards the root's, and returns the excess that is left."""
        coeff = sign * self.coeffs[i]
        steps = min(excess, self._gain(i, sign)) // abs(coeff)
        self._bounds[i] -= steps if coeff > 0 else -steps
        return excess - steps * abs(coeff)

    def _equals(self) -> bool:
        reason, total = self.reason, 0
        for i in range(self.count):
            x = self.variables[i]
            if not reason.is_fixed(x):
                return False
            total += self.coeffs[i] * reason.min(x)
            reason.bounds(x)
        return total == self.rhs

"""Explanations of `element` and `channel`."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.reason import Reason
from tdsolve.model.constraints.connection import Channel
from tdsolve.model.flat import FlatElement, numbers_in

if not cython.compiled:
    from tdsolve.learning.explainers.base import require_different


class ElementExplainer(Explainer):
    """Each index is lost, or its term differs from the result."""

    def __init__(self, reason: Reason, constraint: FlatElement, propagator: BasePropagator) -> None:
        Explainer.__init__(self, reason, len(constraint.terms))
        self.terms = self.ints_of(numbers_in(constraint.terms))
        self.index, self.result = constraint.index.number, constraint.result.number
        self.start = constraint.start
        self.takes_values = True

    def explain(self) -> bool:
        reason, index, result = self.reason, self.index, self.result
        is_fixed = reason.is_fixed(index)
        if is_fixed:
            reason.bounds(index)
        first = reason.min(index) if is_fixed else reason.root_min(index)
        last = first if is_fixed else reason.root_max(index)
        for value in range(first, last + 1):
            x = self.terms[value - self.start]
            if reason.contains(index, value):
                if x == result or not require_different(reason, x, result, 0):
                    return False
            elif reason.root_min(x) <= reason.root_max(result):
                if reason.root_max(x) >= reason.root_min(result):
                    reason.differs(index, value)
        return True


class ChannelExplainer(Explainer):
    """One variable points to another that cannot point back."""

    def __init__(self, reason: Reason, constraint: Channel, propagator: BasePropagator) -> None:
        first, second = numbers_in(constraint.first), numbers_in(constraint.second)
        Explainer.__init__(self, reason, 8)
        self.scope, self.count = self.ints_of(first + second), len(first)
        self.arity = len(first) + len(second)
        self.first_start, self.second_start = constraint.first_start, constraint.second_start
        self.positions = {x: position for position, x in enumerate(first + second)}
        self.takes_values = True

    def explain(self) -> bool:
        reason = self.reason
        if reason.focus >= 0:
            position = self.positions[reason.focus]
            if self._is_unanswered(position):
                return True
            # If the focus was assigned, the value that it has now names the cause.
            partner = self._partner(position, reason.store.min[reason.focus])
            if partner >= 0 and self._is_unanswered(partner):
                return True
            if not reason.is_fixed(reason.focus):
                return False
        reason.work += 2 * self.arity
        for position in range(self.arity):
            if self._is_unanswered(position):
                return True
        return False

    def _partner(self, position: int, value: int) -> int:
        if position < self.count:
            return self.count + value - self.second_start
        return value - self.first_start if 0 <= value - self.first_start < self.count else -1

    def _is_unanswered(self, position: int) -> bool:
        reason, x = self.reason, self.scope[position]
        if not reason.is_fixed(x) or (position >= self.count and self.arity != 2 * self.count):
            return False
        partner = self._partner(position, reason.min(x))
        is_first = position < self.count
        own = position + (self.first_start if is_first else self.second_start - self.count)
        if partner < 0 or reason.contains(self.scope[partner], own):
            return False
        reason.bounds(x)
        reason.differs(self.scope[partner], own)
        return True

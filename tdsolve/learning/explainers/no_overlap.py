"""Explanations of `noOverlap` by pairs: two tasks and their order, or two boxes that must meet."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.propagators.scheduling.diffn import Diffn
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.explainers.disjunctive import MachineExplainer
from tdsolve.learning.explainers.task_view import TaskView
from tdsolve.learning.reason import Reason
from tdsolve.model.constraints.packing import NoOverlap
from tdsolve.model.flat import DisjunctivePair, OptionalPair, numbers_in

if not cython.compiled:
    from tdsolve.learning.explainers.base import require_less


def explainer_of(reason: Reason, constraint: NoOverlap, propagator: BasePropagator) -> Explainer:
    origins = numbers_in([var for box in constraint.origins for var in box])
    lengths = numbers_in([var for box in constraint.lengths for var in box])
    if isinstance(propagator, Diffn):
        count = len(constraint.origins)
        return BoxesExplainer(reason, origins, lengths, count, constraint.zero_ignored)
    return MachineExplainer(reason, origins, lengths)


def _may_precede(view: TaskView, sides: int, side: int, other: int) -> bool:
    """The origins of a view are `sides` in number, and its lengths follow."""
    return view.low[side] + view.low[sides + side] <= view.high[other]


def _require_not_before(view: TaskView, sides: int, side: int, other: int) -> int:
    view.require_size(sides + side)
    x, y = view.variables[side], view.variables[other]
    return require_less(view.reason, y, x, view.low[sides + side])


class PairExplainer(Explainer):
    """That both tasks are present, and for each order, that it is ruled out or does not fit."""

    def __init__(
        self, reason: Reason, pair: DisjunctivePair | OptionalPair, propagator: BasePropagator
    ) -> None:
        Explainer.__init__(self, reason, 3)
        first, first_length, second, second_length, self.order = numbers_in(pair.all_terms())
        self.view = TaskView(reason, [first, second], [first_length, second_length])

    def explain(self) -> bool:
        view, reason = self.view, self.reason
        view.load()
        for task in range(2):
            if view.low[2 + task] <= 0:
                return False
            reason.at_least(view.variables[2 + task], 1)
            if not reason.contains(self.order, 1 - task):
                reason.equals(self.order, task)
            elif _may_precede(view, 2, task, 1 - task):
                return False
            else:
                _require_not_before(view, 2, task, 1 - task)
        return True


class BoxesExplainer(Explainer):
    """Two boxes of which neither can precede the other in any dimension."""

    def __init__(
        self, reason: Reason, origins: list[int], lengths: list[int], count: int, zero_ignored: bool
    ) -> None:
        Explainer.__init__(self, reason, len(origins))
        self.view = TaskView(reason, origins, lengths)
        self.count, self.sides, self.dimensions = count, len(origins), len(origins) // count
        self.zero_ignored = zero_ignored

    def explain(self) -> bool:
        self.view.load()
        if self.view.focus >= 0 and self._explain_box(
            self.view.focus % self.sides // self.dimensions, 0
        ):
            return True
        for box in range(self.count):
            self.reason.work += self.count - box
            if self._explain_box(box, box + 1):
                return True
        return False

    def _explain_box(self, box: int, first_other: int) -> bool:
        for other in range(first_other, self.count):
            if other != box and self._must_meet(box, other):
                for dimension in range(self.dimensions):
                    a, b = box * self.dimensions + dimension, other * self.dimensions + dimension
                    self._require_side(a, b)
                    self._require_side(b, a)
                return True
        return False

    def _must_meet(self, box: int, other: int) -> bool:
        view, sides = self.view, self.sides
        for dimension in range(self.dimensions):
            a, b = box * self.dimensions + dimension, other * self.dimensions + dimension
            if _may_precede(view, sides, a, b) or _may_precede(view, sides, b, a):
                return False
            if self.zero_ignored and (self._may_be_zero(a) or self._may_be_zero(b)):
                return False
        return True

    def _may_be_zero(self, side: int) -> bool:
        return self.view.low[self.sides + side] <= 0 <= self.view.high[self.sides + side]

    def _require_side(self, side: int, other: int) -> int:
        if self.zero_ignored and self.view.high[self.sides + side] < 0:
            self.reason.at_most(self.view.variables[self.sides + side], -1)
        return _require_not_before(self.view, self.sides, side, other)

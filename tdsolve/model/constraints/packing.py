"""Constraints that pack items and schedule tasks: noOverlap, cumulative, binPacking, knapsack."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from tdsolve.errors import UnsupportedError
from tdsolve.model.bounds import bounds_of
from tdsolve.model.constraint import Condition, Constraint, Matrix, weighted_sum
from tdsolve.model.constraints.boxes import Box, any_overlap
from tdsolve.model.domain import Domain
from tdsolve.model.terms import Call, Term, Terms, Values, evaluate, evaluate_all


def _if_present(amount: Term, presence: Term, domains: Sequence[Domain]) -> Term:
    """The amount, or 0 where the presence is 0. Both must have values, as in the predicates."""
    if isinstance(presence, int) and presence:
        return amount
    low, high = bounds_of(presence, domains)
    flag = presence if low >= 0 and high <= 1 else Call("ne", (presence, 0))
    return flag if amount == 1 else Call("mul", (amount, flag))


@dataclass(eq=False, repr=False)
class NoOverlap(Constraint):
    """Boxes, each with an origin and a length in every dimension, lie apart in some dimension.

    With `zero_ignored`, a box with a side of 0 may lie anywhere. So may a box that is absent: one
    whose term in `presences`, if there are any, is 0.
    """

    kind = "noOverlap"
    origins: Matrix
    lengths: Matrix
    zero_ignored: bool = True
    presences: Terms = ()

    def __post_init__(self) -> None:
        self._need_same_length("origins and lengths", self.origins, self.lengths)
        self._need_same_length("tuples", *self.origins, *self.lengths)
        self._need_same_length(
            "origins and presences", self.origins, self.presences or self.origins
        )

    def arithmetic(self) -> list[Term]:
        boxes = zip(self.origins, self.lengths, strict=True)
        ends = [Call("add", side) for box in boxes for side in zip(*box, strict=True)]
        return [*ends, *self.presences]

    def without_presences(self, domains: Sequence[Domain]) -> "NoOverlap":
        """The same constraint in XCSP3's terms, where an absent box has a first side of 0.

        If boxes with a side of 0 count, each absent one moves to its own layer in a new dimension.
        """
        if not self.presences:
            return self
        pairs = list(zip(self.lengths, self.presences, strict=True))
        bounds = (bounds_of(side, domains) for box in self.lengths for side in box)
        if self.origins[0] and (self.zero_ignored or all(low > 0 for low, _ in bounds)):
            lengths = [
                (_if_present(box[0], presence, domains), *box[1:]) for box, presence in pairs
            ]
            return replace(self, lengths=tuple(lengths), zero_ignored=True, presences=())
        layers = [Call("if", (presence, 0, i)) for i, presence in enumerate(self.presences, 1)]
        origins = tuple([(*box, layer) for box, layer in zip(self.origins, layers, strict=True)])
        thick = tuple([(*box, 1) for box in self.lengths])
        return replace(self, origins=origins, lengths=thick, presences=())

    def _holds(self, values: Values) -> bool:
        boxes: list[Box] = []
        presences = evaluate_all(self.presences, values) or [1] * len(self.origins)
        for origin, lengths, present in zip(self.origins, self.lengths, presences, strict=True):
            starts, sides = evaluate_all(origin, values), evaluate_all(lengths, values)
            if present and (all(sides) or not self.zero_ignored):
                boxes.append([(x, x + side) for x, side in zip(starts, sides, strict=True)])
        return not any_overlap(boxes)


@dataclass(eq=False, repr=False)
class Cumulative(Constraint):
    """At every time, the heights of the running tasks add up to within a limit.

    A task runs over [origin, origin + length). Ends, if given, equal origin + length. A task whose
    term in `presences`, if there are any, is 0 is absent: it adds no height, but keeps its end.
    """

    kind = "cumulative"
    origins: Terms
    lengths: Terms
    heights: Terms
    condition: Condition
    ends: Terms = ()
    presences: Terms = ()

    def __post_init__(self) -> None:
        lists = self.origins, self.lengths, self.heights, self.ends or self.origins
        self._need_same_length("origins, lengths, heights and ends", *lists)
        self._need_same_length(
            "origins and presences", self.origins, self.presences or self.origins
        )
        if self.condition.op not in ("le", "lt"):
            # Solvers disagree on whether a lower limit binds at idle times.
            raise UnsupportedError(f"cumulative with the condition {self.condition.op}")

    def arithmetic(self) -> list[Term]:
        ends = [Call("add", task) for task in zip(self.origins, self.lengths, strict=True)]
        return [*self.all_terms(), *ends, Call("add", (0, *self.heights))]

    def without_presences(self, domains: Sequence[Domain]) -> "Cumulative":
        """The same constraint in XCSP3's terms, where an absent task has a height of 0."""
        if not self.presences:
            return self
        pairs = zip(self.heights, self.presences, strict=True)
        heights = tuple([_if_present(height, presence, domains) for height, presence in pairs])
        return replace(self, heights=heights, presences=())

    def _holds(self, values: Values) -> bool:
        lists = (evaluate_all(t, values) for t in (self.origins, self.lengths, self.heights))
        steps: Counter[int] = Counter()
        ends = []
        presences = evaluate_all(self.presences, values) or [1] * len(self.origins)
        for origin, length, height, present in zip(*lists, presences, strict=True):
            ends.append(origin + length)
            if present and length > 0:
                steps[origin] += height
                steps[origin + length] -= height
        if self.ends and ends != evaluate_all(self.ends, values):
            return False
        loads = accumulate((steps[time] for time in sorted(steps)), initial=0)
        return all(map(self.condition.test(values), loads))


@dataclass(eq=False, repr=False)
class BinPacking(Constraint):
    """Item i, of `sizes[i]`, goes in the bin `terms[i]`.

    One condition binds the load of each used bin. With a tuple of them, the bins are numbered from
    `start`, each has its condition, used or not, and there are no others.
    """

    kind = "binPacking"
    terms: Terms
    sizes: tuple[int, ...]
    loads: Condition | tuple[Condition, ...]
    start: int = 0

    def __post_init__(self) -> None:
        self._need_same_length("a list and sizes", self.terms, self.sizes)
        self._need(min(self.sizes, default=0) >= 0, "sizes that are not negative")

    def check_bins(self, domains: Sequence[Domain]) -> None:
        """Refuses input whose items can leave the listed bins: solvers disagree on its meaning."""
        if not isinstance(self.loads, Condition):
            for low, high in (bounds_of(term, domains) for term in self.terms):
                if low < self.start or high >= self.start + len(self.loads):
                    raise UnsupportedError("binPacking whose items can go outside the listed bins")

    def arithmetic(self) -> list[Term]:
        return [*self.all_terms(), sum(self.sizes)]

    def _holds(self, values: Values) -> bool:
        load: Counter[int] = Counter()
        for position, size in zip(evaluate_all(self.terms, values), self.sizes, strict=True):
            load[position] += size
        if isinstance(self.loads, Condition):
            return all(map(self.loads.test(values), load.values()))
        bins = dict(enumerate(self.loads, self.start))
        return load.keys() <= bins.keys() and all(c.test(values)(load[b]) for b, c in bins.items())


@dataclass(eq=False, repr=False)
class Knapsack(Constraint):
    """The terms are quantities, whose total weight and total profit each meet a condition."""

    kind = "knapsack"
    terms: Terms
    weights: tuple[int, ...]
    weight_condition: Condition
    profits: tuple[int, ...]
    profit_condition: Condition

    def __post_init__(self) -> None:
        self._need_same_length(
            "a list, weights and profits", self.terms, self.weights, self.profits
        )

    def _totals(self) -> list[Term]:
        return [weighted_sum(self.terms, coeffs) for coeffs in (self.weights, self.profits)]

    def arithmetic(self) -> list[Term]:
        return [*self.all_terms(), *self._totals()]

    def _holds(self, values: Values) -> bool:
        weight, profit = (evaluate(total, values) for total in self._totals())
        light_enough = self.weight_condition.test(values)(weight)
        return light_enough and self.profit_condition.test(values)(profit)

"""noOverlap by pairs: two tasks on a line, and their order."""

from __future__ import annotations

from collections.abc import Sequence

import cython

from tdsolve.consistency.engine.engine import Engine
from tdsolve.consistency.engine.negative_cycle import Difference
from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.engine.store import Store
from tdsolve.consistency.propagators.scheduling.tasks import least_positive
from tdsolve.model.flat import DisjunctivePair, OptionalPair, numbers_in

if not cython.compiled:
    from tdsolve.consistency.engine.propagator import CHEAP
    from tdsolve.consistency.engine.store import BOUNDS


def precede(store: Store, origin: int, length: int, later: int) -> bool:
    """Narrows the bounds to `origin + length <= later`."""
    low, high = store.min, store.max
    if low[origin] + low[length] > low[later]:
        if not store.set_min(later, low[origin] + low[length]):
            return False
    if high[later] - low[length] < high[origin]:
        if not store.set_max(origin, high[later] - low[length]):
            return False
    longest = high[later] - low[origin]
    return longest >= high[length] or store.set_max(length, longest)


class DisjunctivePairPropagator(BasePropagator):
    """Bounds propagation on two tasks that may not overlap, and their 0/1 `order` variable.

    The first task ends before the second starts if `order` is 1, and the reverse if it is 0.
    """

    def __init__(self, store: Store, scope: Sequence[int]) -> None:
        BasePropagator.__init__(self, store, scope, BOUNDS, CHEAP)
        self.first, self.first_length, self.second, self.second_length, self.order = scope
        unfixed = [x for x in scope if store.domains[x].size > 1]
        # With fixed lengths, no bound that it moves is one that it reads to move another.
        self.idempotent = unfixed == [self.first, self.second, self.order] and (
            self.first != self.second
        )

    def propagate(self) -> bool:
        store, low, high = self.store, self.store.min, self.store.max
        if store.size[self.order] > 1:
            if low[self.first] + low[self.first_length] > high[self.second]:
                store.assign(self.order, 0)
            elif low[self.second] + low[self.second_length] > high[self.first]:
                store.assign(self.order, 1)
            else:
                return True
        if low[self.order]:
            origin, length, later = self.first, self.first_length, self.second
        else:
            origin, length, later = self.second, self.second_length, self.first
        if high[origin] + high[length] <= low[later]:
            return self.set_entailed()
        return precede(store, origin, length, later)

    def differences(self) -> list[Difference]:
        if self.store.size[self.order] > 1:
            return []
        if self.store.min[self.order]:
            return [(self.first, self.second, -self.store.min[self.first_length])]
        return [(self.second, self.first, -self.store.min[self.second_length])]


class OptionalPairPropagator(DisjunctivePairPropagator):
    """The same for tasks that may be absent, by a length of 0. Until both are present, it only
    makes one absent if it fits neither before nor after the other, as far as `order` allows.
    """

    def __init__(self, store: Store, scope: Sequence[int]) -> None:
        DisjunctivePairPropagator.__init__(self, store, scope)
        self.first_least = least_positive(store.domains[self.first_length])
        self.second_least = least_positive(store.domains[self.second_length])

    def propagate(self) -> bool:
        store, low, high = self.store, self.store.min, self.store.max
        if high[self.first_length] == 0 or high[self.second_length] == 0:
            return self.set_entailed()
        if low[self.first_length] == 0 and low[self.second_length] == 0:
            return True
        if low[self.first_length] > 0 and low[self.second_length] > 0:
            return DisjunctivePairPropagator.propagate(self)
        first_end = low[self.first] + max(low[self.first_length], self.first_least)
        second_end = low[self.second] + max(low[self.second_length], self.second_least)
        if high[self.order] == 1 and first_end <= high[self.second]:
            return True
        if low[self.order] == 0 and second_end <= high[self.first]:
            return True
        return store.set_max(self.second_length if low[self.first_length] else self.first_length, 0)

    def differences(self) -> list[Difference]:
        if self.store.min[self.first_length] == 0 or self.store.min[self.second_length] == 0:
            return []
        return DisjunctivePairPropagator.differences(self)


def post_disjunctive_pair(engine: Engine, constraint: DisjunctivePair) -> None:
    engine.add(DisjunctivePairPropagator(engine.store, numbers_in(constraint.all_terms())))


def post_optional_pair(engine: Engine, constraint: OptionalPair) -> None:
    engine.add(OptionalPairPropagator(engine.store, numbers_in(constraint.all_terms())))

"""The propagator for `element` over a list of variables."""

from __future__ import annotations

import cython

from tdsolve import parameters
from tdsolve.consistency.engine.engine import Engine
from tdsolve.consistency.engine.negative_cycle import Difference
from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.engine.store import Store
from tdsolve.model.flat import FlatElement

if not cython.compiled:
    from tdsolve._native.bits import bit, drop_lowest, lowest_bit
    from tdsolve.consistency.engine.domain_ops import can_equal, equalize, set_bounds
    from tdsolve.consistency.engine.propagator import LINEAR
    from tdsolve.consistency.engine.store import CHANGED


class ElementPropagator(BasePropagator):
    """Filters `result = terms[index - start]`.

    The index is kept arc consistent. So is a result of one word, or of up to `max_listed` values; a
    larger one is filtered on its bounds. A run costs O(n d) at worst.
    """

    def __init__(self, store: Store, constraint: FlatElement, max_listed: int) -> None:
        scope = [var.number for var in constraint.terms]
        self.count, self.start, self.max_listed = len(scope), constraint.start, max_listed
        self.index, self.result = constraint.index.number, constraint.result.number
        BasePropagator.__init__(self, store, [*scope, self.index, self.result], CHANGED, LINEAR)
        domains = store.domains
        # Whether each term began with the result's domain, so that their bits can be compared.
        self.aligned = self.ints_of([domains[x] == domains[self.result] for x in scope])
        capacity = self.store.capacity[self.result]
        self.residues = self.ints(capacity if capacity > 64 else 0)  # each result's last support
        self.advised = True

    def advise(self, position: int) -> bool:
        return position >= self.count or self.store.contains(self.index, self.start + position)

    def propagate(self) -> bool:
        store = self.store
        if store.size[self.index] > 1:
            one_word = 0 < store.capacity[self.result] <= 64
            if not (self._filter_by_masks() if one_word else self._filter_by_bounds()):
                return False
            if store.size[self.index] > 1:
                return True
        chosen = self.scope[store.min[self.index] - self.start]
        return equalize(store, chosen, self.result, 1, 0)

    def differences(self) -> list[Difference]:
        if self.store.size[self.index] > 1:
            return []
        chosen = self.scope[self.store.min[self.index] - self.start]
        return [(chosen, self.result, 0), (self.result, chosen, 0)]

    def _filter_by_masks(self) -> bool:
        store, reached = self.store, 0
        index = store.min[self.index]
        while index <= store.max[self.index]:
            common = self._common(index - self.start)
            if not common and not store.remove(self.index, index):
                return False
            reached |= common
            index = store.next_value(self.index, index)
        return store.intersect_word(self.result, 0, reached)

    def _common(self, position: int) -> int:
        """The bits of the result that the term can take."""
        store, x, left = self.store, self.scope[position], self.store.bits[self.result]
        if self.aligned[position]:
            return left & store.bits[x]
        if store.size[x] == 1:
            index = store.index_of(self.result, store.min[x])
            return left & bit(index) if index >= 0 else 0
        common = 0
        while left:
            if store.contains(x, store.value_at(self.result, lowest_bit(left))):
                common |= bit(lowest_bit(left))
            left = drop_lowest(left)
        return common

    def _filter_by_bounds(self) -> bool:
        store = self.store
        self.deadline.spend(4 * store.size[self.index])
        lower, upper = store.max[self.result], store.min[self.result]
        index = store.min[self.index]
        while index <= store.max[self.index]:
            x = self.scope[index - self.start]
            if can_equal(store, x, self.result, 1, 0):
                lower, upper = min(lower, store.min[x]), max(upper, store.max[x])
            elif not store.remove(self.index, index):
                return False
            index = store.next_value(self.index, index)
        if not set_bounds(store, self.result, lower, upper):
            return False
        listed = store.capacity[self.result] > 0 and store.size[self.result] <= self.max_listed
        return not listed or self._filter_result()

    def _filter_result(self) -> bool:
        store = self.store
        self.deadline.spend(store.size[self.result] * 8)
        at = store.next_index(self.result, 0)
        while at >= 0:
            value, position = store.value_at(self.result, at), self.residues[at]
            if not (
                store.contains(self.index, self.start + position)
                and store.contains(self.scope[position], value)
            ):
                position = self._support(value)
                if position >= 0:
                    self.residues[at] = position
                elif not store.remove(self.result, value):
                    return False
            at = store.next_index(self.result, at + 1)
        return True

    def _support(self, value: int) -> int:
        index = self.store.min[self.index]
        while index <= self.store.max[self.index]:
            if self.store.contains(self.scope[index - self.start], value):
                return index - self.start
            index = self.store.next_value(self.index, index)
        return -1


def post_element(engine: Engine, constraint: FlatElement) -> None:
    limits = {"auto": parameters.ELEMENT_MAX_RESULTS, "ac": parameters.LARGEST_LISTED, "bc": 0}
    engine.add(ElementPropagator(engine.store, constraint, limits[engine.consistency]))

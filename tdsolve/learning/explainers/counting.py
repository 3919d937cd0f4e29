"""Explanations of `count`, `cardinality`, `binPacking` and `nValues`."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.propagators.counting.among import Among
from tdsolve.consistency.propagators.counting.bin_packing import BinPackingPropagator
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.reason import Reason
from tdsolve.model.constraint import Constraint
from tdsolve.model.constraints.counting import NValues
from tdsolve.model.flat import numbers_in

if not cython.compiled:
    from tdsolve._native.bits import word_of

    UNDECIDED, INSIDE, OUTSIDE = range(3)


class LoadExplainer(Explainer):
    """A base for constraints in which a load is the total size of the items that are in a set.

    Too many items are inside, or too many outside. It names just enough of them: first those that
    need no literal, then the large ones. A subclass fills `sides` before it calls `explain_load`.
    """

    def __init__(self, reason: Reason, count: int) -> None:
        Explainer.__init__(self, reason, count)
        self.count = count
        self.sizes, self.sides = self.longs(count, 1), self.ints(count)
        self.takes_values = True

    def require_side(self, item: int) -> int:
        raise NotImplementedError

    def explain_load(self, load: int) -> bool:
        reason, inside, outside, total = self.reason, 0, 0, 0
        for item in range(self.count):
            total += self.sizes[item]
            inside += self.sizes[item] * (self.sides[item] == INSIDE)
            outside += self.sizes[item] * (self.sides[item] == OUTSIDE)
        if inside > reason.max(load):
            limit = min(inside - 1, reason.root_max(load))
            reason.at_most(load, limit)
            self._require_more_than(INSIDE, limit, inside)
            return True
        if total - outside >= reason.min(load):
            return False
        limit = max(total - outside + 1, reason.root_min(load))
        reason.at_least(load, limit)
        self._require_more_than(OUTSIDE, total - limit, outside)
        return True

    def _require_more_than(self, side: int, limit: int, available: int) -> int:
        items, excess = self.reason.items, available - limit - 1
        for item in range(self.count - 1, -1, -1):
            if self.sides[item] == side:
                start = items.size
                self.require_side(item)
                if items.size > start and self.sizes[item] <= excess:
                    items.size = start
                    excess -= self.sizes[item]
        return 0


class AmongExplainer(LoadExplainer):
    def __init__(self, reason: Reason, constraint: Constraint, propagator: Among) -> None:
        self.among = propagator
        LoadExplainer.__init__(self, reason, self.among.count)
        widest = 1
        for item in range(self.count):
            widest = max(widest, self.among.first_mask[item + 1] - self.among.first_mask[item])
        self._values = self.words(widest)

    def explain(self) -> bool:
        among = self.among
        for item in range(self.count):
            inside = outside = word_of(0)
            first = among.first_mask[item]
            for word in range(among.first_mask[item + 1] - first):
                present = self.reason.word(among.scope[item], word)
                inside |= present & among.masks[first + word]
                outside |= present & ~among.masks[first + word]
            self.sides[item] = OUTSIDE if not inside else UNDECIDED if outside else INSIDE
        self.reason.work += 4 * self.count
        return self.explain_load(among.scope[self.count])

    def require_side(self, item: int) -> int:
        among, first = self.among, self.among.first_mask[item]
        for word in range(among.first_mask[item + 1] - first):
            listed = among.masks[first + word]
            self._values[word] = listed if self.sides[item] == OUTSIDE else ~listed
        self.reason.work += 10
        return self.reason.exclude(among.scope[item], self._values)


class BinExplainer(LoadExplainer):
    """Tries the bins that the focus names before all the others."""

    def __init__(
        self, reason: Reason, constraint: Constraint, propagator: BinPackingPropagator
    ) -> None:
        self.packing = propagator
        LoadExplainer.__init__(self, reason, self.packing.count)
        for item in range(self.count):
            self.sizes[item] = self.packing.sizes[item]

    def explain(self) -> bool:
        reason, packing, focus = self.reason, self.packing, self.reason.focus
        for slot in range(packing.bins if focus >= 0 else 0):
            value = packing.values[slot]
            is_named = packing.scope[self.count + slot] == focus or value == reason.store.min[focus]
            if (is_named or reason.focus_min == value == reason.focus_max) and self._explain_bin(
                slot
            ):
                return True
        if focus >= 0 and reason.focus_low < reason.focus_high and reason.store.capacity[focus]:
            return False  # each value will name its bin
        for slot in range(packing.bins):
            if self._explain_bin(slot):
                return True
        return False

    def _explain_bin(self, slot: int) -> bool:
        reason, value = self.reason, self.packing.values[slot]
        self._value = value
        for item in range(self.count):
            x = self.packing.scope[item]
            if not reason.contains(x, value):
                self.sides[item] = OUTSIDE
            else:
                self.sides[item] = INSIDE if reason.is_fixed(x) else UNDECIDED
        reason.work += 3 * self.count
        return self.explain_load(self.packing.scope[self.count + slot])

    def require_side(self, item: int) -> int:
        x = self.packing.scope[item]
        if self.sides[item] == INSIDE:
            return self.reason.equals(x, self._value)
        return self.reason.differs(x, self._value)


class NValuesExplainer(Explainer):
    """The fixed terms have too many values between them. It declines all other failures."""

    def __init__(self, reason: Reason, constraint: NValues, propagator: BasePropagator) -> None:
        Explainer.__init__(self, reason, len(constraint.terms))
        self.scope, self.count = self.ints_of(numbers_in(constraint.terms)), len(constraint.terms)
        self.total = numbers_in([constraint.condition.operand])[0]
        self.excepted = constraint.excepted
        self.takes_values = True

    def explain(self) -> bool:
        reason, seen, used = self.reason, set(self.excepted), 0
        reason.work += 8 * self.count
        for position in range(self.count):
            x = self.scope[position]
            if used > reason.root_max(self.total):
                break
            if reason.is_fixed(x) and reason.min(x) not in seen:
                seen.add(reason.min(x))
                reason.bounds(x)
                used += 1
        if used <= reason.max(self.total):
            return False
        reason.at_most(self.total, used - 1)
        return True

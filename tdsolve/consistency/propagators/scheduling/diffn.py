"""The propagator for `noOverlap` on boxes in any dimension."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.engine.store import Store
from tdsolve.consistency.propagators.scheduling.tasks import least_positive

if not cython.compiled:
    from tdsolve.consistency.engine.domain_ops import remove_range
    from tdsolve.consistency.engine.propagator import LINEAR
    from tdsolve.consistency.engine.store import BOUNDS
    from tdsolve.consistency.propagators.scheduling.disjunctive import precede
    from tdsolve.consistency.propagators.scheduling.tasks import size_if_present


class Diffn(BasePropagator):
    """Pairwise filtering of `noOverlap` on boxes in k dimensions, also known as `diffn`.

    Two boxes that must overlap in all dimensions but one are kept apart in that one. Each box that
    has changed is compared with the others, in O(n k). An optional box that would have to overlap
    another gets a side of 0, if only one of its sides can be that.
    """

    def __init__(
        self, store: Store, origins: list[int], lengths: list[int], count: int, zero_ignored: bool
    ) -> None:
        BasePropagator.__init__(self, store, origins + lengths, BOUNDS, LINEAR)
        self.advised = True
        self.count, self.dimensions = count, len(origins) // count
        self.zero_ignored = zero_ignored and True in [0 in store.domains[x] for x in lengths]
        # Indexed by *side*, a box in one dimension: `box * dimensions + dimension`.
        self.origins = self.ints_of(origins)
        self.lengths = self.ints_of(lengths)
        self.least = self.longs_of([least_positive(store.domains[x]) for x in lengths])
        self.started = self.store.new_trailed(1)
        self.moved = self.ints(count)
        self.stack = self.ints(count)  # the boxes that have `moved`
        self.waiting = 0

    def advise(self, position: int) -> bool:
        box = position // self.dimensions
        if box >= self.count:
            box -= self.count
        if not self.moved[box]:
            self.moved[box] = True
            self.stack[self.waiting] = box
            self.waiting += 1
        return True

    def propagate(self) -> bool:
        if not self.store.trailed.at[self.started]:
            self.store.set_trailed(self.started, 1)
            for box in range(self.count):
                self.advise(box * self.dimensions)
        while self.waiting:
            self.deadline.spend(self.count)
            self.waiting -= 1
            box = self.stack[self.waiting]
            self.moved[box] = False
            is_optional = self.zero_ignored and self._may_be_empty(box)
            for other in range(self.count):
                if other == box:
                    continue
                if self.zero_ignored and self._may_be_empty(other):
                    if not (is_optional or self._exclude(other, box)):
                        return False
                elif not (self._exclude(box, other) if is_optional else self._separate(box, other)):
                    return False
        return True

    def _may_be_empty(self, box: int) -> bool:
        for side in range(box * self.dimensions, (box + 1) * self.dimensions):
            if self.store.contains(self.lengths[side], 0):
                return True
        return False

    def _exclude(self, optional: int, present: int) -> bool:
        store, low, high, empty_side = self.store, self.store.min, self.store.max, -1
        for dimension in range(self.dimensions):
            side, other = (
                optional * self.dimensions + dimension,
                present * self.dimensions + dimension,
            )
            x, y, length = self.origins[side], self.origins[other], self.lengths[side]
            if low[length] <= 0:
                if empty_side >= 0 or low[length] < 0:
                    return True
                empty_side = length
            if low[x] + size_if_present(store, length, self.least[side]) <= high[y]:
                return True
            if low[y] + low[self.lengths[other]] <= high[x]:
                return True
        return empty_side < 0 or store.set_max(empty_side, 0)

    def _separate(self, box: int, other: int) -> bool:
        low, high, only = self.store.min, self.store.max, -1
        first, second = box * self.dimensions, other * self.dimensions
        for dimension in range(self.dimensions):
            x, y = self.origins[first + dimension], self.origins[second + dimension]
            if (
                low[x] + low[self.lengths[first + dimension]] <= high[y]
                or low[y] + low[self.lengths[second + dimension]] <= high[x]
            ):
                if only >= 0:
                    return True
                only = dimension
        return only >= 0 and self._separate_sides(first + only, second + only)

    def _separate_sides(self, side: int, other: int) -> bool:
        store, low, high = self.store, self.store.min, self.store.max
        x, x_length = self.origins[side], self.lengths[side]
        y, y_length = self.origins[other], self.lengths[other]
        if low[x] + low[x_length] > high[y]:
            return precede(store, y, y_length, x)
        if low[y] + low[y_length] > high[x]:
            return precede(store, x, x_length, y)
        return remove_range(
            store, x, high[y] - low[x_length] + 1, low[y] + low[y_length] - 1
        ) and remove_range(store, y, high[x] - low[y_length] + 1, low[x] + low[x_length] - 1)

"""Bounds reasoning on products, absolute values and powers. The result is last in each scope."""

from __future__ import annotations

from collections.abc import Sequence

import cython

from tdsolve.consistency.propagator import Propagator
from tdsolve.consistency.store import Store
from tdsolve.model.bounds import MAX_VALUE

if not cython.compiled:
    from tdsolve.consistency.narrowing import remove_range, set_bounds
    from tdsolve.consistency.propagator import CHEAP
    from tdsolve.consistency.store import BOUNDS

BEYOND = 2 * MAX_VALUE  # stands for every number too large for a domain


def _times(a: int, b: int) -> int:
    estimate = 1.0 * a * b
    if -BEYOND < estimate < BEYOND:
        return a * b
    return BEYOND if estimate > 0 else -BEYOND


def _power(base: int, exponent: int) -> int:
    """Never a negative power of 0."""
    if -1 <= base <= 1:
        return 1 if exponent == 0 else base if exponent & 1 else base * base
    result = 1 if exponent >= 0 else 0
    for _ in range(min(exponent, 64 + (exponent & 1))):
        result = _times(result, base)
    return result


class Product(Propagator):
    def __init__(self, store: Store, scope: Sequence[int]) -> None:
        Propagator.__init__(self, store, scope, BOUNDS, CHEAP)
        self.least = self.most = 0

    def propagate(self) -> bool:
        store, x, y, z = self.store, self.scope[0], self.scope[1], self.scope[2]
        a, b = _times(store.low[x], store.low[y]), _times(store.low[x], store.high[y])
        c, d = _times(store.high[x], store.low[y]), _times(store.high[x], store.high[y])
        if not set_bounds(store, z, min(a, b, c, d), max(a, b, c, d)):
            return False
        return self._divide(x, y) and self._divide(y, x)

    def _divide(self, x: int, y: int) -> bool:
        """Bounds x by the result over y."""
        store, z = self.store, self.scope[2]
        if not store.contains(z, 0):
            if not store.remove(x, 0):
                return False
        elif store.contains(y, 0):
            return True
        self.least, self.most = BEYOND, -BEYOND
        if store.high[y] > 0:
            self._include(store.low[z], store.high[z], store.next_value(y, 0), store.high[y])
        if store.low[y] < 0:
            self._include(-store.high[z], -store.low[z], -store.previous_value(y, 0), -store.low[y])
        return set_bounds(store, x, self.least, self.most)

    def _include(self, low: int, high: int, smallest: int, largest: int) -> None:
        """Widens `least` and `most` to the quotients of a range by a range of positive divisors."""
        least = -(-low // (largest if low > 0 else smallest))
        most = high // (smallest if high > 0 else largest)
        if least <= most:
            self.least, self.most = min(self.least, least), max(self.most, most)


class Absolute(Propagator):
    def __init__(self, store: Store, scope: Sequence[int]) -> None:
        Propagator.__init__(self, store, scope, BOUNDS, CHEAP)

    def propagate(self) -> bool:
        store, x, z = self.store, self.scope[0], self.scope[1]
        low, high = store.low[x], store.high[x]
        return (
            set_bounds(store, z, max(0, low, -high), max(-low, high))
            and set_bounds(store, x, -store.high[z], store.high[z])
            and remove_range(store, x, 1 - store.low[z], store.low[z] - 1)
        )


class Power(Propagator):
    """Uses bounds where the power is monotonic, and else waits for its arguments."""

    def __init__(self, store: Store, scope: Sequence[int]) -> None:
        Propagator.__init__(self, store, scope, BOUNDS, CHEAP)

    def propagate(self) -> bool:
        store, x, y, z = self.store, self.scope[0], self.scope[1], self.scope[2]
        base, exponent = store.low[x], store.low[y]
        if store.size[y] == 1:
            if store.size[x] == 1 or exponent == 0:
                return (base != 0 or exponent >= 0) and store.assign(z, _power(base, exponent))
            if exponent > 0 and (base >= 0 or exponent & 1):
                return self._increasing_in_base(exponent, exponent)
        elif base >= 1 and exponent >= 0:
            return self._increasing_in_base(exponent, store.high[y]) and (
                self._increasing_in_exponent()
            )
        return True

    def _increasing_in_base(self, least: int, most: int) -> bool:
        """For exponents from `least` to `most`."""
        store, x, z = self.store, self.scope[0], self.scope[2]
        if not set_bounds(store, z, _power(store.low[x], least), _power(store.high[x], most)):
            return False
        low = self._first_reaching(most, store.low[z])
        return set_bounds(store, x, low, self._first_reaching(least, store.high[z] + 1) - 1)

    def _first_reaching(self, exponent: int, target: int) -> int:
        """The least base whose power is at least the target, or one past the largest base."""
        low, high = self.store.low[self.scope[0]], self.store.high[self.scope[0]] + 1
        while low < high:
            middle = (low + high) >> 1
            if _power(middle, exponent) < target:
                low = middle + 1
            else:
                high = middle
        return low

    def _increasing_in_exponent(self) -> bool:
        store, x, y, z = self.store, self.scope[0], self.scope[1], self.scope[2]
        least, most = store.low[y], store.high[y]
        while least < 64 and _power(store.high[x], least) < store.low[z]:
            least += 1
        if store.low[x] > 1:
            most = min(most, 64)
            while most >= least and _power(store.low[x], most) > store.high[z]:
                most -= 1
        return set_bounds(store, y, least, most)

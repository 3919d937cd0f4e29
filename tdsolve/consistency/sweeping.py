"""Small tools for the propagators that reason on intervals."""

from __future__ import annotations

import cython

from tdsolve.consistency.store import Store

if not cython.compiled:
    from tdsolve._native.bits import Ints, Longs, bits_below, word_of


def sort_by(order: Ints, keys: Longs, count: int) -> None:
    """Shell sort. Callers keep `order` between runs, so it is nearly sorted."""
    gap = 1
    while 128 * gap < count:
        gap = 3 * gap + 1
    while gap:
        for i in range(gap, count):
            item, j = order[i], i
            while j >= gap and keys[order[j - gap]] > keys[item]:
                order[j] = order[j - gap]
                j -= gap
            order[j] = item
        gap //= 3


def remove_between(store: Store, x: int, first: int, last: int) -> bool:
    """Removes `first..last` from x, as far as its kind of domain allows."""
    if first > last:
        return True
    if first <= store.low[x]:
        return store.set_low(x, last + 1)
    if last >= store.high[x]:
        return store.set_high(x, first - 1)
    if store.capacity[x]:
        start, end = store.rank(x, first), store.rank(x, last + 1)
        for word in range(start >> 6, (end >> 6) + 1):
            lost = word_of(-1)
            if word == start >> 6:
                lost &= ~bits_below(start)
            if word == end >> 6:
                lost &= bits_below(end)
            if store.bits[store.first_word[x] + word] & lost:
                store.keep(x, word, ~lost)
    return True

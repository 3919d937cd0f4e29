"""Lists of pairs of integers, held flat in a `LongList`: ranges of values, or edges."""

from __future__ import annotations

import cython

if not cython.compiled:
    from tdsolve._native.arrays import LongList


def push_pair(pairs: LongList, first: int, second: int) -> int:
    pairs.push(first)
    return pairs.push(second)


def sort_pairs(pairs: LongList, begin: int) -> None:
    """Sorts the pairs from an offset on by their first items. It is Shellsort: most are short."""
    at, gap = pairs.at, 2
    while 6 * gap < pairs.size - begin:
        gap = 3 * gap + 2
    while gap > 0:
        for pair in range((pairs.size - begin - gap) >> 1):
            i = begin + gap + 2 * pair
            first, second = at[i], at[i + 1]
            while i - gap >= begin and at[i - gap] > first:
                at[i], at[i + 1] = at[i - gap], at[i - gap + 1]
                i -= gap
            at[i], at[i + 1] = first, second
        gap = (gap - 2) // 3


def unite_ranges(ranges: LongList) -> bool:
    """Sorts inclusive ranges, and joins those that overlap or touch. True if none overlapped."""
    sort_pairs(ranges, 0)
    at, size, are_disjoint = ranges.at, 0, True
    for pair in range(ranges.size >> 1):
        low, high = at[2 * pair], at[2 * pair + 1]
        if size and low <= at[size - 1] + 1:
            are_disjoint = are_disjoint and low > at[size - 1]
            at[size - 1] = max(at[size - 1], high)
        else:
            at[size], at[size + 1] = low, high
            size += 2
    ranges.size = size
    return are_disjoint


def new_pairs() -> LongList:
    """An empty list whose `at` may be read."""
    pairs = LongList()
    pairs.reserve(2)
    return pairs

"""The limits that keep a short file from filling the memory."""

from __future__ import annotations

import cython

from tdsolve.errors import InputError

if not cython.compiled:
    from tdsolve._native.deadline import Deadline

MAX_LIST = 10_000_000
MAX_ITEMS = 100_000_000
ITEMS_PER_CHARACTER = 10  # so that a file which spells everything out is never refused


def check_length(length: int) -> int:
    if length > MAX_LIST:
        raise InputError(f"a list is longer than the limit of {MAX_LIST:,}")
    return length


class Budget:
    """Counts the items that a file stands for, through arrays, `x[]`, `0x9`, templates and `as`.

    Whatever writes out more than it read spends first. That also polls the deadline.
    """

    def __init__(self, deadline: Deadline | None = None) -> None:
        self.deadline = deadline or Deadline()
        self._left = MAX_ITEMS

    def credit(self, text: str) -> str:
        """Counts some text as read, and passes it on."""
        self._left += ITEMS_PER_CHARACTER * len(text)
        return text

    def spend(self, items: int) -> int:
        self._left -= items
        if self._left < 0:
            raise InputError(f"written out, the file passes the limit of {MAX_ITEMS:,} items")
        return self.deadline.spend(100 * items)

    def spend_text(self, length: int) -> int:
        """Spends for a copy of some text."""
        return self.spend(1 + length // 4)

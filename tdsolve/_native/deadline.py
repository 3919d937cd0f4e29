"""The time limit and Ctrl-C, as every long loop polls them."""

from __future__ import annotations

from math import inf
from time import monotonic

import cython

if not cython.compiled:
    from tdsolve._native.bits import check_signals


class TimeUp(Exception):
    """The time limit has passed. Public calls catch it and report what they have."""


class Deadline:
    """A moment on the monotonic clock, and a count of the work done on the way there."""

    def __init__(self, seconds: float | None = None) -> None:
        self.end = inf if seconds is None else monotonic() + seconds
        self.work = 0
        self._next_look = 0

    def remaining(self) -> float:
        return max(0.0, self.end - monotonic())

    def within(self, seconds: float) -> Deadline:
        """A deadline for one phase, which ends no later than this one."""
        return Deadline(min(seconds, self.remaining()))

    def spend(self, work: int) -> int:
        """Counts work, at a few nanoseconds a unit, and now and then calls `check`."""
        self.work += work
        if self.work >= self._next_look:
            self._next_look = self.work + 50_000
            self.check()
        return 0

    def check(self) -> int:
        """Raises TimeUp past the limit, and KeyboardInterrupt after Ctrl-C."""
        check_signals()
        if monotonic() >= self.end:
            raise TimeUp
        return 0

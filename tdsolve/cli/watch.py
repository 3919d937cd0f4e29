"""A timer around long work: it enforces the time limit, and shows progress on a terminal."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from tdsolve._native.deadline import Deadline, TimeUp

_TICK = 0.5  # seconds between two lines of progress


@contextmanager
def watch(deadline: Deadline, status: Callable[[], str], grace: float = 0.0) -> Iterator[None]:
    """Raises TimeUp `grace` seconds past the deadline, even in code that does not poll it."""
    start, end, shows = monotonic(), deadline.end + grace, sys.stderr.isatty()

    def wind() -> None:
        wait = min(end - monotonic(), _TICK if shows else 1e6)
        signal.setitimer(signal.ITIMER_REAL, max(wait, 1e-4))

    def ring(*_: object) -> None:
        if monotonic() >= end:
            raise TimeUp
        if shows:
            _write(f"{monotonic() - start:.0f} s: {status()}"[:79] + "\r")
        wind()

    previous = signal.signal(signal.SIGALRM, ring)
    try:
        wind()
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
        clear_progress()


def clear_progress() -> None:
    """Call it before printing a result in mid-run."""
    if sys.stderr.isatty():
        _write("")


def _write(text: str) -> None:
    # Straight to the descriptor: a signal handler may not re-enter a buffered stream.
    os.write(sys.stderr.fileno(), f"\r\x1b[K{text}".encode())

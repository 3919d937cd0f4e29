"""Runs each job in a process of its own, so that a crash or a hang costs one row."""

from __future__ import annotations

import multiprocessing
import signal
from collections.abc import Callable, Generator, Sequence
from math import inf
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import Any, NamedTuple

from tdsolve.comparison.rows import Job, Row

_GRACE = 10.0  # seconds that a job may run past its own limits before it is killed


class _Run(NamedTuple):
    place: int
    process: multiprocessing.Process
    end: float


def run_jobs(
    work: Callable[[Job], Row], jobs: Sequence[Job], workers: int = 1
) -> Generator[tuple[int, Row], None, None]:
    """Yields each job's place and row as it ends. Closing the iterator stops the rest."""
    waiting = list(enumerate(jobs))[::-1]
    running: dict[Any, _Run] = {}
    try:
        while waiting or running:
            while waiting and len(running) < workers:
                place, job = waiting.pop()
                receiver, sender = multiprocessing.Pipe(duplex=False)
                process = multiprocessing.Process(target=_serve, args=(work, job, sender))
                process.start()
                # Reading, decomposing and solving each get the limit.
                running[receiver] = _Run(
                    place, process, monotonic() + 3 * (job.time_limit or inf) + _GRACE
                )
                sender.close()
            ready = wait(list(running), timeout=0.5)
            for receiver, run in list(running.items()):
                if receiver in ready or monotonic() > run.end:
                    row = _collect(receiver, run, jobs[run.place])
                    del running[receiver]
                    yield run.place, row
    finally:
        for receiver, run in running.items():
            _stop(receiver, run)


def _serve(work: Callable[[Job], Row], job: Job, sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    try:
        row = work(job)
    except Exception as error:
        row = Row(job.file, job.method, error=f"crashed: {type(error).__name__}: {error}")
    sender.send(row)


def _collect(receiver: Connection, run: _Run, job: Job) -> Row:
    try:
        if not receiver.poll():
            return Row(job.file, job.method, error="killed: it ran far past the time limit")
        row: Row = receiver.recv()
        return row
    except (EOFError, OSError):
        run.process.join(1)
        code = run.process.exitcode or 0
        cause = signal.strsignal(-code) if code < 0 else f"exit code {code}"
        return Row(job.file, job.method, error=f"crashed: {cause}")
    finally:
        _stop(receiver, run)


def _stop(receiver: Connection, run: _Run) -> None:
    run.process.kill()
    run.process.join()
    receiver.close()

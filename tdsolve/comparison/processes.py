"""Runs each job in a process of its own, so that a crash or a hang costs one row."""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Sequence
from math import inf
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import Any, NamedTuple

from tdsolve.comparison.rows import Job, Row
from tdsolve.parallel.processes import follow_parent

_GRACE = 10.0  # seconds that a job may run past its own limits before it is killed
OVERRAN = "killed: it ran far past the time limit"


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
                running[receiver] = _Run(place, process, monotonic() + allowance(job))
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


def allowance(job: Job) -> float:
    """The seconds after which a job is killed. Each of its three phases gets the limit."""
    return 3 * (job.time_limit or inf) + _GRACE


def row_of(work: Callable[[Job], Row], job: Job) -> Row:
    try:
        return work(job)
    except Exception as error:
        return Row(job.file, job.method, error=f"crashed: {type(error).__name__}: {error}")


def _serve(work: Callable[[Job], Row], job: Job, sender: Connection) -> None:
    follow_parent(os.getppid())
    sender.send(row_of(work, job))


def _collect(receiver: Connection, run: _Run, job: Job) -> Row:
    try:
        if not receiver.poll():
            return Row(job.file, job.method, error=OVERRAN)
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

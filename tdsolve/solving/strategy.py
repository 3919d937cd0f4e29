"""The interface of one way to do a job, which `auto` can interleave with others."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import ClassVar

from tdsolve.solving.job import Job


class Strategy:
    """Keep `__init__` cheap, and build on the first `step`.

    Any method may raise TimeUp (the job's deadline), Infeasible (no solution below the job's
    cutoff), or LimitError (this strategy declines the job, and says why).
    """

    name: ClassVar[str]

    def __init__(self, job: Job) -> None:
        self.job = job

    def step(self, seconds: float) -> None:
        """Works for about that long, or until the job is settled. The next call goes on."""
        raise NotImplementedError

    def solutions(self, projection: Collection[int] | None) -> Iterator[list[int]]:
        """Each solution of `job.model` once, or one for each assignment of the projection."""
        raise NotImplementedError

    def statistics(self) -> dict[str, int]:
        """Counts that add up over strategies (nodes, backtracks, goods, nogoods), and `width`."""
        return {}

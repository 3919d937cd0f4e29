"""`--method auto`: strategies take turns, in shares that follow their prospects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from random import Random
from time import monotonic
from typing import TypeVar

from tdsolve.errors import LimitError
from tdsolve.solving.job import Job, Task
from tdsolve.solving.searches import Btd, Mac
from tdsolve.solving.strategy import Strategy

_T = TypeVar("_T")


class Auto(Strategy):
    """Its `name` becomes that of the strategy at work, and in the end of the one that answered."""

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self.name = "auto"
        self._all: list[Strategy] = []
        self._used: dict[Strategy, float] = {}  # seconds for its share, of those still in the race
        self._last: Strategy | None = None
        self._elapsed = 0.0
        self._enlist()

    def _add(self, strategy: Strategy, delay: float = 0.0) -> None:
        self._all.append(strategy)
        self._used[strategy] = delay

    def _enlist(self) -> None:
        from tdsolve.solving.clustering import TreeClustering

        job = self.job
        if job.task is Task.LIST:
            return
        if job.task is Task.COUNT:
            tc = TreeClustering(job, anytime=True)
            self._add(tc)
            self._add(Btd(job), 0.5)
            return
        splits = job.goal is not None and not job.goal.is_ceiling()
        self._add(Mac(job) if splits and not job.options.follows_graph else Btd(job))
        self._add(TreeClustering(job, anytime=True), 0.02 if job.goal else 0.2)

    def step(self, seconds: float) -> None:
        end = monotonic() + seconds
        while not self.job.settled and (start := monotonic()) < end:
            strategy = self._take(min(self._used, key=self._used.__getitem__))
            try:
                strategy.step(min(end - start, 0.02 + self._elapsed / 8))
            except LimitError:
                del self._used[strategy]
                if not self._used:
                    raise
            else:
                self._used[strategy] += (monotonic() - start) / strategy.share
            self._elapsed += monotonic() - start

    def _take(self, strategy: Strategy) -> Strategy:
        self._last, self.name = strategy, strategy.name
        return strategy

    def _alone(self, strategy: Strategy) -> Strategy:
        self._add(strategy)
        return self._take(strategy)

    def solutions(self, projection: Collection[int] | None) -> Iterator[list[int]]:
        return self._alone(Btd(self.job)).solutions(projection)

    def _exactly(self, task: Callable[[Strategy], _T], anytime: bool) -> _T:
        from tdsolve.solving.clustering import TreeClustering

        try:
            return task(self._alone(TreeClustering(self.job, anytime)))
        except LimitError:
            return task(self._alone(Btd(self.job)))

    def marginals(self) -> dict[int, dict[int, int]]:
        return self._exactly(lambda strategy: strategy.marginals(), anytime=True)

    def samples(self, count: int, random: Random) -> list[list[int]]:
        return self._exactly(lambda strategy: strategy.samples(count, random), anytime=False)

    def statistics(self) -> dict[str, int]:
        """The counts of all strategies, and the width of the last one that has any."""
        figures: Counter[str] = Counter()
        width = None
        for strategy in sorted(self._all, key=lambda strategy: strategy is self._last):
            own = strategy.statistics()
            width = own.pop("width", width)
            figures.update(own)
        return dict(figures) if width is None else {**figures, "width": width}

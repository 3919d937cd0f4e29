"""`--method auto`: strategies take turns, in shares that follow their prospects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from random import Random
from time import monotonic
from typing import TypeVar

from tdsolve.errors import LimitError
from tdsolve.solving.job import Job, Task
from tdsolve.solving.lineup import Entry, lineup
from tdsolve.solving.methods import STRATEGIES
from tdsolve.solving.strategy import Strategy

_T = TypeVar("_T")


class Auto(Strategy):
    """The turn goes to the strategy that has had the least time for its share.

    `name` is that of the strategy at work, and in the end of the one that answered.
    """

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self.name = "auto"
        self._waiting: list[Entry] = [] if job.task is Task.LIST else lineup(job)
        self._members: list[Strategy] = []  # the one that ran last is last
        self._used: dict[Strategy, float] = {}  # of those still in the race
        self._elapsed = 0.0

    def step(self, seconds: float) -> None:
        end = monotonic() + seconds
        while not self.job.settled and (start := monotonic()) < end:
            strategy = self._take(self._next())
            try:
                strategy.step(min(end - start, 0.01 + self._elapsed / 16))
            except LimitError:
                del self._used[strategy]
                if not self._used and not self._waiting:
                    raise
            else:
                self._used[strategy] += (monotonic() - start) / strategy.share
            self._elapsed += monotonic() - start

    def _next(self) -> Strategy:
        while True:
            ready = [strategy for strategy in self._used if strategy.ready()]
            least = min(map(self._used.__getitem__, ready), default=0.0)
            for strategy in self._used.keys() - ready:
                self._used[strategy] = max(self._used[strategy], least)  # waiting earns no credit
            if not self._waiting or (ready and self._waiting[0].delay > self._elapsed):
                return min(ready, key=self._used.__getitem__)
            self._used[self._waiting.pop(0).make()] = least

    def _take(self, strategy: Strategy) -> Strategy:
        self._members = [*[other for other in self._members if other is not strategy], strategy]
        self.name = strategy.name
        return strategy

    def solutions(self, projection: Collection[int] | None) -> Iterator[list[int]]:
        return self._take(STRATEGIES["btd"](self.job)).solutions(projection)

    def _exactly(self, task: Callable[[Strategy], _T], anytime: bool) -> _T:
        clustering = STRATEGIES["tc"](self.job, anytime)
        try:
            return task(self._take(clustering))
        except LimitError:
            return task(self._take(clustering.fallback()))

    def marginals(self) -> dict[int, dict[int, int]]:
        return self._exactly(lambda strategy: strategy.marginals(), anytime=True)

    def samples(self, count: int, random: Random) -> list[list[int]]:
        return self._exactly(lambda strategy: strategy.samples(count, random), anytime=False)

    def statistics(self) -> dict[str, int]:
        """The counts of all strategies, and the width of the last one that has any."""
        figures: Counter[str] = Counter()
        width = None
        for strategy in self._members:
            own = strategy.statistics()
            width = own.pop("width", width)
            figures.update(own)
        return dict(figures) if width is None else {**figures, "width": width}

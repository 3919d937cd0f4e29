"""`--method auto`: strategies take turns, with weights that follow their prospects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from math import inf
from random import Random
from typing import TypeVar

from tdsolve import parameters
from tdsolve._native.memory import OutOfMemory
from tdsolve._native.system import return_freed_memory
from tdsolve.errors import LimitError
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import Outcome, Strategy
from tdsolve.solving.strategies.registry import STRATEGIES
from tdsolve.solving.strategies.schedule import ScheduledStrategy, schedule_for

_T = TypeVar("_T")
_WORTH_RETURNING = 1 << 20  # freed bytes, for which the allocator is made to hand pages back


class Portfolio(Strategy):
    """A sequential portfolio: strategies take turns on one core, and share the query's bounds.

    The turn goes to the strategy that has made the least effort for its weight. Effort is counted
    work and not time, so one seed always gives the same turns. `name` is that of the strategy at
    work, and in the end of the one that answered.

    When the memory runs out, the strategy that holds the most is dropped. If it had to share
    the memory, it is set aside, and starts again once no other can finish the query.
    """

    name = "auto"
    takes_weights = takes_projection = True  # it leaves them to its members

    takes_cost_functions = True

    def __init__(self, query: Query) -> None:
        super().__init__(query)
        self._waiting: list[ScheduledStrategy] = (
            [] if query.task is Task.LIST else schedule_for(query)
        )
        self._members: list[Strategy] = []  # the one that ran last is last
        self._used: dict[Strategy, float] = {}  # effort over weight, of those still running
        self._shares: dict[Strategy, float] = {}  # the schedule's factors on their weights
        self._elapsed = 0.0  # the effort of all turns
        self._waited = 0.0  # of those that count towards the delays
        self._held: Counter[Strategy] = Counter()  # bytes by which the process grew in its turns
        self._set_aside: list[Strategy] = []
        self._refusal: LimitError | None = None  # of the last strategy to be dropped

    def step(self, effort: float = inf) -> Outcome:
        end = self._elapsed + effort
        while True:
            turn = parameters.SHORTEST_TURN + parameters.TURN_GROWTH * self._elapsed
            outcome = self._give_turn(self._take(self._next()), min(turn, end - self._elapsed))
            if outcome is not Outcome.PAUSED or self._elapsed >= end:
                return outcome

    def _give_turn(self, strategy: Strategy, effort: float) -> Outcome:
        deadline, memory = self.query.deadline, self.query.deadline.memory
        effort_before, memory_before = deadline.effort, memory.measure()
        outcome, refusal = Outcome.PAUSED, None
        try:
            with memory.counting():
                outcome = strategy.step(effort)
        except LimitError as error:
            refusal = self._refusal = _without_frames(error)
        spent = deadline.effort - effort_before
        self._elapsed += spent
        if not (strategy.ends_soon and strategy.weight >= parameters.FINISHING_WEIGHT):
            self._waited += spent
        self._used[strategy] += spent / (strategy.weight * self._shares[strategy])
        if strategy.on_turn:
            strategy.on_turn(spent)
        self._held[strategy] += memory.used - memory_before
        if isinstance(refusal, OutOfMemory):
            self._make_room(strategy)
        elif refusal:
            self._drop(strategy)
        return outcome

    def release(self) -> None:
        for strategy in self._members:
            strategy.release()
        self._held.clear()

    def _make_room(self, interrupted: Strategy) -> None:
        """Drops one strategy. If that is not the interrupted one, the latter starts again."""
        total = sum(max(self._held[strategy], 0) for strategy in self._used)
        holders = [s for s in self._used if self._held[s] > total / 10] or [interrupted]
        dropped = max(holders, key=lambda strategy: (not strategy.ends_soon, self._held[strategy]))
        if len(holders) > 1 and dropped.is_complete:
            self._set_aside.append(dropped)
        interrupted.release()
        del self._held[interrupted]
        self._drop(dropped)
        self.query.deadline.memory.reclaim()

    def _drop(self, strategy: Strategy) -> None:
        strategy.release()
        del self._used[strategy]
        if self._held.pop(strategy, 0) > _WORTH_RETURNING:
            return_freed_memory()

    def _next(self) -> Strategy:
        """The strategy whose turn it is, after those whose delay has passed have joined."""
        while True:
            if not self._waiting and not any(strategy.is_complete for strategy in self._used):
                if not self._set_aside:
                    assert self._refusal is not None
                    raise self._refusal
                for strategy in list(self._used):
                    self._drop(strategy)
                self._used[self._set_aside.pop(0)] = 0.0
            ready = [strategy for strategy in self._used if strategy.ready()]
            least = min(map(self._used.__getitem__, ready), default=0.0)
            for strategy in self._used.keys() - ready:
                self._used[strategy] = max(self._used[strategy], least)  # waiting earns no credit
            if not self._waiting or (ready and self._waiting[0].delay > self._waited):
                return min(ready, key=self._used.__getitem__)
            try:
                with self.query.deadline.memory.counting():
                    entry = self._waiting.pop(0)
                    joiner = entry.make()
                    self._used[joiner], self._shares[joiner] = least, entry.share
            except OutOfMemory as error:  # even its code did not fit
                self._refusal = _without_frames(error)

    def _take(self, strategy: Strategy) -> Strategy:
        self._members = [*[other for other in self._members if other is not strategy], strategy]
        self.name = strategy.name
        return strategy

    def solutions(self, projection: Collection[int] | None) -> Iterator[list[int]]:
        query = self.query
        name = "annotated" if query.options.follows_annotations(query.prepared.source) else "btd"
        return self._take(STRATEGIES[name](query)).solutions(projection)

    def _by_tables_or_search(self, task: Callable[[Strategy], _T]) -> _T:
        """Does the task by Tree-Clustering, or by BTD on the same tree if that declines."""
        clustering = STRATEGIES["tc"](self.query, anytime=True)
        search, memory = clustering.fallback(), self.query.deadline.memory
        try:
            with memory.counting():
                return task(self._take(clustering))
        except LimitError as error:
            ran_out = isinstance(error, OutOfMemory)
        clustering.release()
        if ran_out:
            memory.reclaim()
        return task(self._take(search))

    def marginals(self) -> dict[int, dict[int, int]]:
        return self._by_tables_or_search(lambda strategy: strategy.marginals())

    def probabilities(self) -> dict[int, dict[int, float]]:
        return self._take(STRATEGIES["dense"](self.query)).probabilities()

    def samples(self, count: int, random: Random) -> list[list[int]]:
        if self.query.prepared.weights is not None:
            return self._take(STRATEGIES["dense"](self.query)).samples(count, random)
        return self._by_tables_or_search(lambda strategy: strategy.samples(count, random))

    def statistics(self) -> dict[str, int]:
        """The counts of all strategies, and the width of the last one that has any."""
        figures: Counter[str] = Counter()
        width = None
        for strategy in self._members:
            own = strategy.statistics()
            width = own.pop("width", width)
            figures.update(own)
        return dict(figures) if width is None else {**figures, "width": width}


def _without_frames(error: LimitError) -> LimitError:
    """A traceback would keep alive all that the strategy had allocated."""
    error.__context__ = None
    return error.with_traceback(None)

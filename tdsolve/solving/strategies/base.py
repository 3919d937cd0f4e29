"""The interface of a strategy: one way to answer a query, in steps that others can interleave."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from enum import Enum
from math import inf
from random import Random
from time import monotonic
from typing import TypeAlias

from tdsolve import parameters
from tdsolve._native.pausing import Pausable
from tdsolve.errors import InputError
from tdsolve.rewrite.builder import Infeasible
from tdsolve.solving.query import Query


class Outcome(Enum):
    """How a step of a strategy ended."""

    PAUSED = "it has more to do"
    SOLVED = "the query has a solution that is known to answer it"
    EXHAUSTED = "no solution is left to find: none at all, none better, or none uncounted"
    SPLIT = "it has decided how to divide the query among workers"


Steps: TypeAlias = Pausable[Outcome]  # a strategy at work


class Strategy:
    """One way to answer a query. It reports solutions, bounds and counts to the query as it goes.

    Keep `__init__` cheap, and build on the first `step`. Any method may raise TimeUp (the query's
    deadline) or LimitError (this strategy declines the query, and says why). OutOfMemory is a
    LimitError that may be another strategy's fault.
    """

    name: str
    weight = 1.0  # its share of the effort, against the other strategies of a portfolio
    on_turn: Callable[[float], None] | None = None  # a portfolio tells it the effort of each turn
    is_complete = True  # whether, given the time, it can answer any query alone
    ends_soon = False  # whether it is known to finish the query within about a minute
    takes_weights = False  # whether its counts honour `query.prepared.weights`
    takes_projection = False  # the same for `query.prepared.projection`
    takes_cost_functions = False  # if not, its `query` has cost variables in their place

    def __init__(self, query: Query) -> None:
        self.query = query if self.takes_cost_functions else query.without_cost_functions()
        if query.prepared.weights is not None and not self.takes_weights:
            raise InputError(f"the method {self.name} cannot count with weights")
        if query.prepared.projection is not None and not self.takes_projection:
            raise InputError(f"the method {self.name} cannot count with a projection")

    def ready(self) -> bool:
        """Whether it has anything to do now. In a portfolio, it may wait for the others."""
        return True

    def step(self, effort: float = inf) -> Outcome:
        """Works for about that many nominal seconds, or to its end. The next call goes on.

        After SOLVED or EXHAUSTED the query is finished.
        """
        raise NotImplementedError

    def step_by_clock(self, seconds: float) -> Outcome:
        """The same for real seconds, for workers that must report in time. It is not repeatable."""
        end = monotonic() + seconds
        while True:
            # Short steps, since effort may be far from the real time.
            outcome = self.step(max(seconds / 8, parameters.SHORTEST_TURN) if seconds else 0)
            if outcome is not Outcome.PAUSED or monotonic() >= end:
                return outcome

    def release(self) -> None:
        """Frees its memory, and keeps its statistics. A later `step` starts from the beginning."""

    def solutions(self, projection: Collection[int] | None) -> Iterator[list[int]]:
        """Each solution of `query.model` once, or one for each assignment of the projection."""
        raise NotImplementedError

    def marginals(self) -> dict[int, dict[int, int]]:
        """Finishes the count. For each variable that it assigns, the solutions with each value.

        It may leave out fixed and free variables, and values with no solution.
        """
        raise InputError(f"the method {self.name} gives no marginals")

    def probabilities(self) -> dict[int, dict[int, float]]:
        """The same for a weighted count: the share of it that has each value."""
        raise InputError(f"the method {self.name} gives no marginals with weights")

    def samples(self, count: int, random: Random) -> list[list[int]]:
        """Finishes the count, and draws solutions: by weight, or uniform but for free variables."""
        raise InputError(f"the method {self.name} draws no samples")

    def statistics(self) -> dict[str, int]:
        """Counts that add up over strategies (nodes, backtracks, goods, nogoods), and `width`."""
        return {}


class GeneratorStrategy(Strategy):
    """A strategy that is written as one generator, `work`."""

    _steps: Steps | None = None

    def work(self) -> Steps:
        raise NotImplementedError

    def release(self) -> None:
        self._steps = None

    def step(self, effort: float = inf) -> Outcome:
        query = self.query
        end = query.deadline.effort + effort
        try:
            if self._steps is None:
                self._steps = self.work()
            while not query.finished:
                next(self._steps)
                query.deadline.spend(200)  # for the pause itself
                if not query.finished and (query.deadline.effort >= end or not self.ready()):
                    return Outcome.PAUSED
            return Outcome.SOLVED
        except StopIteration as stop:
            outcome: Outcome = stop.value
        except Infeasible:  # rewriting or propagation refuted the model, as the strategy was set up
            outcome = Outcome.EXHAUSTED
        if outcome is Outcome.EXHAUSTED:
            query.finish()
        return outcome

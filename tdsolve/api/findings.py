"""What a run has found, as it can be read at any time: also after the run was cut short."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from time import monotonic
from typing import Any, Literal, TypeAlias

from tdsolve.api.watcher import ObjectiveWatcher
from tdsolve.model.model import Model
from tdsolve.model.scaled_float import ScaledFloat
from tdsolve.model.terms import Values
from tdsolve.solving.controls import Controls
from tdsolve.solving.options import Options
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import Strategy

Status: TypeAlias = Literal["SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND", "UNKNOWN"]


class Findings:
    """The state of a run, and its solution, bound, count and statistics in the user's terms.

    `finished` says that the task was carried through. Each solution is checked as it is read.
    """

    def __init__(self, model: Model, options: Options, controls: Controls) -> None:
        self.source, self.options, self.controls = model, options, controls
        self.hidden = self.unconstrained() if options.ignore_unconstrained else []
        self.finished = False
        self.query: Query | None = None
        self.strategy: Strategy | None = None
        self._started = monotonic()
        self._earlier_figures: Counter[str] = Counter()  # of the short searches that came first
        self._incumbent: list[int] | None = None  # the best solution from before `query`
        self._watcher: ObjectiveWatcher | None = None  # of `query`, if that optimises
        self._first_bound: int | None = None  # of the first objective, once a later one is in hand

    def unconstrained(self) -> list[int]:
        """The variables that no constraint and no choice restricts."""
        return [x for x in self.source.unconstrained() if x not in self.controls.given]

    def hidden_by(self, projection: Collection[int] | None) -> set[int]:
        """The variables that a listed solution leaves out."""
        everything = set(range(len(self.source.names)))
        return {*self.hidden, *(() if projection is None else everything.difference(projection))}

    def checked(self, values: Values) -> list[int]:
        """The declared variables' values, once they have passed the constraints as written."""
        assert self.query is not None
        restored = self.query.prepared.presolved.restore(values)
        fault = self.source.violation(restored)
        for x, domain in self.controls.given.items():
            if restored[x] not in domain:
                fault = f"{self.source.names[x]} = {restored[x]} is not as given"
        if fault:
            raise AssertionError(f"tdsolve found a wrong solution, and withholds it: {fault}")
        return restored

    def _has_solution(self) -> bool:
        return self._incumbent is not None or (
            self.query is not None and self.query.best is not None
        )

    def best(self) -> tuple[list[int] | None, int | None]:
        """The best solution so far, and the value of its first objective."""
        query, values = self.query, self._incumbent
        is_better = self._watcher is None or self._watcher.has_improved()
        if query is not None and query.best is not None and is_better:
            values = self.checked(query.best)
            if query.objective and query.prepared.source.objective:
                if query.prepared.source.objective.value(values) != query.objective.objective(
                    query.objective.cost(query.best)
                ):
                    raise AssertionError("tdsolve priced a solution wrongly, and withholds it")
        return values, next(iter(self.costs(values)), None)

    def costs(self, values: Values | None) -> tuple[int, ...]:
        """The value of each objective on a solution."""
        objective = self.source.objective
        return () if objective is None or values is None else objective.costs(values)

    def number(self, value: int | None) -> Any:
        """A value of the objective as users get it: an int, or a Decimal if costs have decimals."""
        objective = self.source.objective
        return value if objective is None or value is None else objective.number(value)

    def numbers(self, costs: tuple[int, ...]) -> tuple[Any, ...]:
        """The same for the values of ranked objectives. Only the first can have decimals."""
        return (*map(self.number, costs[:1]), *costs[1:])

    def bound(self) -> int | None:
        """No solution has a better value of the first objective than this."""
        if self._first_bound is not None:
            return self._first_bound
        if self._watcher is None or (self.finished and not self._has_solution()):
            return None
        return self._watcher.bound()

    def known_conflict(self) -> list[int] | None:
        """The variables of a minimal set of choices with no solution, if that needs no search."""
        return None

    def status(self) -> Status:
        if not self._has_solution():
            return "UNSATISFIABLE" if self.finished else "UNKNOWN"
        return "OPTIMUM FOUND" if self.finished and self.source.objective else "SATISFIABLE"

    def counted(self) -> int:
        """The count, or a lower bound on it if the run has not finished."""
        return self.query.count * self.query.prepared.presolved.factor if self.query else 0

    def weighted_count(self) -> ScaledFloat:
        """The same for a model with weights."""
        if self.query is None:
            return ScaledFloat()
        presolved = self.query.prepared.presolved
        return self.query.weighted_count * presolved.weight_factor * presolved.factor

    def _seconds(self) -> float:
        return monotonic() - self._started

    def statistics(self) -> dict[str, Any]:
        figures = statistics(self.strategy, self._seconds())
        for name, number in self._earlier_figures.items():
            if number or name in figures:
                figures[name] = figures.get(name, 0) + number
        return {**figures, "method": "presolve"} if self.finished and not self.strategy else figures


def statistics(strategy: Strategy | None, seconds: float) -> dict[str, Any]:
    """`width` is None if no decomposition was made, and `method` if no strategy has started."""
    figures: dict[str, Any] = dict.fromkeys(("nodes", "backtracks", "goods", "nogoods"), 0)
    figures["width"] = None
    if strategy:
        figures.update(strategy.statistics())
    return {**figures, "method": strategy.name if strategy else None, "seconds": round(seconds, 3)}

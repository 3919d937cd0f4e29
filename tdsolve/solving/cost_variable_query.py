"""A query with cost functions, as it is shown to the strategies that cannot take them."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from tdsolve.model.terms import Values
from tdsolve.solving.prepared_model import PreparedModel
from tdsolve.solving.query import Query


def _shared(name: str) -> Any:
    """An attribute that is kept in the original query."""
    return property(
        lambda view: getattr(view.original, name),
        lambda view, value: setattr(view.original, name, value),
    )


class CostVariableQuery(Query):
    """A view of a query in which constraints and cost variables stand for the cost functions.

    It shares the bounds and the solutions of the original: a solution has the same cost in both.
    Its model is made on first use, which may raise Infeasible.
    """

    options, deadline, task = _shared("options"), _shared("deadline"), _shared("task")
    upper_bound, lower_bound = _shared("upper_bound"), _shared("lower_bound")
    count, finished = _shared("count"), _shared("finished")
    on_improvement, on_bound = _shared("on_improvement"), _shared("on_bound")

    def __init__(self, original: Query) -> None:
        self.original = original
        self._completed: tuple[list[int] | None, list[int] | None] = None, None

    def __getattr__(self, name: str) -> Any:
        """Whatever else a query holds is read from the original too."""
        return getattr(self.original, name)

    @cached_property
    def prepared(self) -> PreparedModel:  # type: ignore[override]
        return self.original.prepared.with_cost_variables(self.deadline)

    model: Any = property(lambda view: view.prepared.model)
    objective: Any = property(lambda view: view.prepared.objective)

    @property
    def best(self) -> list[int] | None:
        """The original's solution, with the values of the cost variables once they exist."""
        best = self.original.best
        if best is None or "prepared" not in vars(self):
            return best
        if best is not self._completed[0]:
            self._completed = best, self.prepared.presolved.completed(best)
        return self._completed[1]

    @best.setter
    def best(self, values: list[int] | None) -> None:
        self.original.best = values

    def add_solution(self, values: Values) -> None:
        self.original.add_solution(values)

    def without_cost_functions(self) -> Query:
        return self

    def with_cost_functions(self) -> Query:
        return self.original

"""Lexicographic optimisation, as one ordinary optimisation for each objective in turn."""

from __future__ import annotations

from dataclasses import replace

from tdsolve.model.constraint import Condition, Constraint
from tdsolve.model.constraints.generic import Intension
from tdsolve.model.model import Model
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Call, Values


def model_for_rank(model: Model, rank: int, best: Values) -> Model:
    """The solutions that tie with `best` on the objectives before that rank, and beat it there."""
    assert model.objective is not None
    objectives = model.objective.ranked()
    stage, current = model.copy(), objectives[rank]
    for earlier in objectives[:rank]:
        stage.constraints.append(_compared(earlier, "eq", best))
    stage.constraints.append(_compared(current, "gt" if current.maximize else "lt", best))
    stage.objective = replace(current, tie_breakers=objectives[rank + 1 :])
    return stage


def _compared(objective: Objective, op: str, best: Values) -> Constraint:
    value = objective.value(best)
    if objective.kind == "nValues":
        from tdsolve.model.constraints.counting import NValues

        return NValues(objective.weighted_terms(), Condition(op, value))
    if objective.functions:
        from tdsolve.model.cost_function import with_expressions

        objective = with_expressions(objective)
    return Intension(Call(op, (objective.arithmetic(), value)))

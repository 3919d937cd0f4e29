"""Cubes, and a prepared model as workers receive it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from tdsolve.model.constraint import Constraint
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model
from tdsolve.rewrite.builder import Infeasible
from tdsolve.rewrite.presolved_model import PresolvedModel
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import PreparedModel, Task
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import Strategy
from tdsolve.solving.strategies.registry import strategy_for
from tdsolve.tc.plan import EliminationPlan

# The solutions in which each of some variables lies within bounds, as (variable, low, high).
Cube: TypeAlias = tuple[tuple[int, int, int], ...]


@dataclass(frozen=True)
class WorkerInput:
    """A prepared model in the form that can be sent to a worker, with its settings.

    `options` hold the memory of a portfolio entry, and `seconds` is the time left.
    """

    source: Model
    presolved: PresolvedModel
    task: Task
    options: Options
    cube_memory: int
    seconds: float
    hint: dict[int, int] = field(default_factory=dict)

    @staticmethod
    def of(query: Query, cube_memory: int) -> WorkerInput:
        """The postsolve stack stays with the query: workers never need it."""
        prepared, options = query.prepared, replace(query.options, workers=1, scheduler=None)
        flat = replace(prepared.presolved, factor=1, postsolve_stack=[])
        seconds = query.deadline.remaining()
        return WorkerInput(
            prepared.source, flat, query.task, options, cube_memory, seconds, query.hint
        )

    def prepared(self) -> PreparedModel:
        return PreparedModel(self.source, self.task, self.options.maintained, self.presolved)


class SerializedPlan(NamedTuple):
    """An elimination plan's model and order, in the form that can be sent to a worker.

    The query's own constraints go by number, since some cannot be pickled.
    """

    domains: list[Domain]
    constraints: list[int | Constraint]
    order: list[int]

    @staticmethod
    def of(plan: EliminationPlan, flat: Model) -> SerializedPlan:
        numbers = {constraint: i for i, constraint in enumerate(flat.constraints)}
        constraints = [numbers.get(c, c) for c in plan.model.constraints]
        return SerializedPlan(plan.model.domains, constraints, plan.order)

    def model(self, flat: Model) -> Model:
        constraints = [flat.constraints[c] if isinstance(c, int) else c for c in self.constraints]
        return Model([""] * len(self.domains), self.domains, constraints)


class CubeSolver:
    """How a worker solves a cube. This one starts the method afresh on each."""

    def strategy(self, whole: Query, cube: Cube) -> Strategy:
        """The strategy for a cube of a new query. Raises Infeasible.

        Variables keep their numbers, so a solution in the cube is one of the whole.
        """
        prepared = whole.prepared.restricted_to(within(whole.model, cube), whole.deadline)
        return strategy_for(whole.options.method, Query(prepared, whole.options, whole.deadline))


class CubeSplit(NamedTuple):
    """A partition of the solutions into cubes. If `is_faster`, it is known to beat one worker."""

    cube_solver: CubeSolver
    cubes: list[Cube]
    is_faster: bool


def within(model: Model, cube: Cube) -> Model:
    """The model with the cube's bounds. Raises Infeasible if they empty a domain."""
    domains = list(model.domains)
    for x, low, high in cube:
        domains[x] &= Domain.between(low, high)
        if not domains[x]:
            raise Infeasible
    return replace(model, domains=domains)


def slices(x: int, domain: Domain, count: int) -> list[tuple[int, int, int]]:
    """Bounds that cut the domain into that many runs of about as many values."""
    cuts = [domain.size * i // count for i in range(count + 1)]
    return [(x, domain.at(cuts[i]), domain.at(cuts[i + 1] - 1)) for i in range(count)]

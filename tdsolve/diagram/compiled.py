"""A compiled model: a diagram, with the names of its variables and the objectives on them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random
from typing import Any, NamedTuple

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.diagram.counts import NodeCounts
from tdsolve.diagram.diagram import Diagram
from tdsolve.diagram.optimum import Minimiser
from tdsolve.errors import LimitError
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Var

MOST_LISTED = 1 << 20  # values of one variable in an answer
_OPPOSITE = {"sum": "sum", "maximum": "minimum", "minimum": "maximum"}


class LinearObjective(NamedTuple):
    """The "sum", "maximum" or "minimum" of a diagram's variables times their coefficients.

    Only a sum has a `constant` to add. Values count units of 10^-`decimals`.
    """

    maximize: bool
    kind: str
    coefficients: dict[int, int]
    constant: int
    decimals: int

    def as_objective(self) -> Objective:
        terms, coeffs = tuple(map(Var, self.coefficients)), tuple(self.coefficients.values())
        if self.kind == "sum":
            return Objective(
                self.maximize, "sum", (*terms, self.constant), (*coeffs, 1), decimals=self.decimals
            )
        return Objective(self.maximize, self.kind, terms, coeffs, decimals=self.decimals)


@dataclass(frozen=True)
class CompiledModel:
    """The solutions of a model, without its constraints.

    `declared` has only the model's variables. They are the diagram's first ones, and determine its
    others. The `objectives` are ranked, and all but the last are sums. `method` names the search
    that made the diagram.

    A solution is a list with a value for each of the diagram's variables.
    """

    declared: Model
    diagram: Diagram
    objectives: tuple[LinearObjective, ...]
    method: str

    @cached_property
    def objective(self) -> Objective | None:
        """The objectives, in the form that evaluates a solution and prints its cost."""
        ranked = [objective.as_objective() for objective in self.objectives]
        return replace(ranked[0], tie_breakers=tuple(ranked[1:])) if ranked else None

    def statistics(self) -> dict[str, Any]:
        diagram = self.diagram
        return {
            "variables": len(self.declared.names),
            "auxiliaries": diagram.variable_count() - len(self.declared.names),
            "nodes": diagram.node_count(),
            "arcs": diagram.arc_count(),
            "method": self.method,
        }

    def facts(self, deadline: Deadline) -> dict[str, Any]:
        """What `tdsolve compile` and `tdsolve info` print."""
        first = self.objectives[0] if self.objectives else None
        kind = first and f"{'maximize' if first.maximize else 'minimize'} {first.kind}"
        return self.statistics() | {"objective": kind, "solutions": self.counts({}, deadline).total}

    def counts(self, choices: Mapping[int, Domain], deadline: Deadline) -> NodeCounts:
        return NodeCounts(self.diagram.restricted(choices), deadline)

    def values(self, choices: Mapping[int, Domain]) -> list[list[int] | Domain]:
        """Each declared variable's remaining values: a list, or a Domain if they are very many."""
        count = len(self.declared.names)
        return self.diagram.restricted(choices).values(count, parameters.LARGEST_LISTED)

    def marginals(self, choices: Mapping[int, Domain], deadline: Deadline) -> list[dict[int, int]]:
        """An interval domain lists only the values that are in a solution."""
        for name, left in zip(self.declared.names, self.values(choices), strict=True):
            if isinstance(left, Domain) and left.size > MOST_LISTED:
                raise LimitError(f"{name} has too many values to list marginals")
        domains = self.declared.domains
        found = self.counts(choices, deadline).marginals(len(domains))
        return [
            dict.fromkeys(domain, 0) | numbers
            if domain.size <= parameters.LARGEST_LISTED
            else dict(sorted(numbers.items()))
            for domain, numbers in zip(domains, found, strict=True)
        ]

    def solutions(self, choices: Mapping[int, Domain], deadline: Deadline) -> Iterator[list[int]]:
        counts = self.counts(choices, deadline)
        return map(counts.solution, range(counts.total))

    def samples(
        self, number: int, choices: Mapping[int, Domain], seed: int, deadline: Deadline
    ) -> Iterator[list[int]]:
        counts, random = self.counts(choices, deadline), Random(seed)
        for _ in range(number if counts.total else 0):
            yield counts.solution(random.randrange(counts.total))

    def best(
        self,
        choices: Mapping[int, Domain],
        prices: Mapping[int, Mapping[int, int]] | None,
        deadline: Deadline,
    ) -> list[int] | None:
        """A solution with the least sum of prices, or without them a best one by the objectives."""
        diagram = self.diagram.restricted(choices)
        if prices is not None:
            diagram = Minimiser(diagram, "sum").cheapest({}, prices)
        for maximize, kind, coefficients, _, _ in self.objectives if prices is None else ():
            if maximize:
                kind, coefficients = _OPPOSITE[kind], {x: -c for x, c in coefficients.items()}
            diagram = Minimiser(diagram, kind).cheapest(coefficients, {})
        counts = NodeCounts(diagram, deadline)
        return counts.solution(0) if counts.total else None

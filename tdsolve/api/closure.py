"""Local consistencies as a task of their own."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tdsolve._native.deadline import Deadline
from tdsolve.errors import InputError
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model
from tdsolve.modelling.by_variable import ByVariable
from tdsolve.modelling.problem import Problem, model_of
from tdsolve.solving.choices import chosen_domains
from tdsolve.solving.closures import CONSISTENCIES, close

_MOST_LISTED = 1000


@dataclass(frozen=True)
class Closure:
    """What a consistency leaves of each domain. If it is not `consistent`, all are empty.

    `domains` maps each name to its values, or to `(low, high)` ranges if there are over 1,000.
    `weaker` names the constraints on which exact filtering cost too much. If there is one, the
    domains may hold more than the closure does.
    """

    consistent: bool
    domains: ByVariable[list[Any]]
    weaker: list[str]


def closure(
    problem: Problem, consistency: str = "ac", *, given: Mapping[Any, Any] | None = None
) -> Closure:
    """Enforces `ac`, `bc`, `sac` or `sbc` on the constraints as written. The problem is unchanged.

    `bc` removes only bounds, and its supports may use any value between the bounds. `sac` and
    `sbc` try every value under `ac` and `bc`. The definitions are those of the University of
    Montpellier's constraints course (exercise sheet 2, 2023). `given` restricts variables first.

    >>> import tdsolve
    >>> problem = tdsolve.Problem()
    >>> x, y = problem.array("x", 2, range(5))
    >>> problem.add(x == 2 * y)
    >>> tdsolve.closure(problem, "ac").domains
    {'x[0]': [0, 2, 4], 'x[1]': [0, 1, 2]}
    """
    if consistency not in CONSISTENCIES:
        raise InputError(f"the consistency must be ac, bc, sac or sbc, not {consistency!r:.50}")
    model = model_of(problem)
    return closure_of(model, consistency, chosen_domains(model, given))


def closure_of(model: Model, consistency: str, given: Mapping[int, Domain]) -> Closure:
    """The closure of a model in which some variables have narrower domains."""
    model = model.with_domains(given)
    domains, weaker = close(model, consistency, Deadline())
    shown = ByVariable(
        (name, _shown(model, x, domains[x]) if domains else [])
        for x, name in enumerate(model.names)
    )
    return Closure(domains is not None, shown, [constraint.label() for constraint in weaker])


def _shown(model: Model, x: int, domain: Domain) -> list[Any]:
    if domain.size > _MOST_LISTED and x not in model.symbolic:
        return list(domain.ranges)
    return [model.shown(x, value) for value in domain]

"""Narrows a variable that holds a total, such as a price, to the values that its sum can reach.

Such a variable is mostly declared as a vast interval, with which no chain of tables can be made.
"""

from __future__ import annotations

import re

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.model.constraint import Constraint
from tdsolve.model.domain import Domain
from tdsolve.model.flat import Linear
from tdsolve.model.model import Model
from tdsolve.rewrite.builder import Infeasible


def with_reachable_totals(model: Model, deadline: Deadline) -> Model:
    """The same solutions; or this very model, if it has no such total. Raises Infeasible."""
    domains = list(model.domains)
    for row in model.constraints.rows_where(_is_wide_equation):
        equation = model.constraints[row]
        assert isinstance(equation, Linear)
        terms = [(c, var.number) for c, var in zip(equation.coeffs, equation.terms, strict=True)]
        terms.sort(key=lambda term: domains[term[1]].size)
        sign, total = terms.pop()
        if abs(sign) == 1 and domains[total].size > parameters.LARGEST_LISTED:
            parts = [(-sign * c, domains[x]) for c, x in terms]
            if reachable := _sums(sign * equation.rhs, parts, deadline):
                domains[total] &= reachable
    if not all(domains):
        raise Infeasible
    return model.with_domains({x: d for x, d in enumerate(domains) if d is not model.domains[x]})


def _is_wide_equation(shape: Constraint) -> bool:
    is_equation = isinstance(shape, Linear) and shape.op == "eq" and shape.flag is None
    return is_equation and len(shape.scope()) > parameters.WIDE_CONSTRAINT_ARITY


def _sums(constant: int, parts: list[tuple[int, Domain]], deadline: Deadline) -> Domain | None:
    """All that the constant plus some weighted variables can be, or None if that costs too much."""
    span = sum([abs(c) * (domain.high - domain.low) for c, domain in parts])
    if span * sum([domain.size for _, domain in parts]) > parameters.COMPILER_MAX_SUBSET_SUM_BITS:
        return None
    reached = 1  # bit i stands for the sum `constant + i`
    for c, domain in parts:
        least, before, reached = min(c * domain.low, c * domain.high), reached, 0
        constant += least
        for value in domain:
            reached |= before << (c * value - least)
            deadline.spend(30 + (span >> 6))
    runs = re.finditer("1+", bin(reached)[:1:-1])
    return Domain([(constant + run.start(), constant + run.end() - 1) for run in runs])

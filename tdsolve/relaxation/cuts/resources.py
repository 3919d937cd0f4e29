"""Finds the quantities that grow along a circuit, such as the load of a vehicle."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.model.constraint import Constraint
from tdsolve.model.flat import FlatClause, Linear, numbers_in
from tdsolve.model.model import Model

# (a, b, gap) stands for a + gap <= b, on two variables.
Difference: TypeAlias = tuple[int, int, int]


class CircuitResource(NamedTuple):
    """The demands of consecutive customers on the circuit add up to at most the capacity.

    A customer is a key of `demands`. The circuit visits them all, and some other vertex too.
    """

    demands: dict[int, int]
    capacity: int


def circuit_resources(
    model: Model, successors: list[int], start: int, deadline: Deadline
) -> list[CircuitResource]:
    """Reads constraints of the form `successor[i] = j -> y[i] + gap <= y[j]`, or the same on -y."""
    groups: dict[int, list[tuple[int, int, Difference]]] = {}
    leader: dict[int, int] = {}

    def find(x: int) -> int:
        while leader.setdefault(x, x) != x:
            leader[x] = leader[leader[x]]
            x = leader[x]
        return x

    deadline.spend(1000 * len(model.constraints))
    implied = _implied_differences(model, successors, start)
    for _, _, (a, b, _) in implied:
        leader[find(a)] = find(b)
    for item in implied:
        groups.setdefault(find(item[2][0]), []).append(item)
    found = [
        _resource(model, successors, start, group, sign)
        for group in groups.values()
        if len(group) >= len(successors)
        for sign in (1, -1)
    ]
    return [resource for resource in found if resource]


def _is_reified_difference(constraint: Constraint) -> bool:
    if not isinstance(constraint, Linear) or constraint.flag is None:
        return False
    return constraint.op != "ne" and constraint.coeffs in ((1, -1), (-1, 1))


def _is_implication(constraint: Constraint) -> bool:
    return isinstance(constraint, FlatClause) and len(constraint.terms) == 2 and not constraint.flag


def _implied_differences(
    model: Model, successors: list[int], start: int
) -> list[tuple[int, int, Difference]]:
    """The tail and the head of an arc, with a difference that holds if the arc is taken."""
    constraints, vertex_of = model.constraints, {x: i for i, x in enumerate(successors)}
    meaning: dict[tuple[int, int], Difference] = {}  # by a flag and its value
    for row in constraints.rows_where(_is_reified_difference):
        linear = constraints.instance(row)
        assert isinstance(linear, Linear) and linear.flag is not None
        a, b = numbers_in(linear.terms)[:: linear.coeffs[0]]
        if linear.op == "le":
            meaning[linear.flag.number, 0] = b, a, linear.rhs + 1
        is_reversed = linear.op == "eq" and linear.rhs > 0
        meaning[linear.flag.number, 1] = (b, a, linear.rhs) if is_reversed else (a, b, -linear.rhs)
    implied = []
    for row in constraints.rows_where(_is_implication) if meaning else ():
        clause = constraints.instance(row)
        assert isinstance(clause, FlatClause)
        literals = list(zip(numbers_in(clause.terms), clause.members, strict=True))
        for (x, members), (flag, truth) in (literals, literals[::-1]):
            forced = model.domains[flag] & truth
            if x in vertex_of and forced.size == 1 and (flag, forced.low) in meaning:
                difference = meaning[flag, forced.low]
                implied += [
                    (vertex_of[x], v - start, difference) for v in model.domains[x] - members
                ]
    return implied


def _resource(
    model: Model,
    successors: list[int],
    start: int,
    implied: list[tuple[int, int, Difference]],
    sign: int,
) -> CircuitResource | None:
    """The resource whose level is `sign * y`, if each vertex has one variable y."""
    domains = model.domains
    level: dict[int, int] = {}
    gaps: dict[tuple[int, int], int] = {}
    for tail, head, (a, b, gap) in implied:
        before, after = (a, b)[::sign]
        if level.setdefault(tail, before) != before or level.setdefault(head, after) != after:
            return None
        gaps[tail, head] = gap
    visited = {i for i, x in enumerate(successors) if i + start not in domains[x]}
    customers = sorted(visited & {head for _, head in gaps} & {tail for tail, _ in gaps})
    if not 0 < len(customers) < len(visited):
        return None
    ends = {i: sorted((sign * domains[y].low, sign * domains[y].high)) for i, y in level.items()}
    demands = {}
    for head in customers:
        rises = []
        for tail in customers:
            if head + start in domains[successors[tail]]:
                by_bounds = ends[head][0] - ends[tail][1]
                rises.append(max(by_bounds, gaps.get((tail, head), by_bounds)))
        demands[head] = min(rises, default=0)
    capacity = max(ends[i][1] for i in customers) - min(ends[i][0] - demands[i] for i in customers)
    largest = max(capacity, *map(abs, demands.values()))
    if largest > parameters.LP_MAX_COEFFICIENT or not 0 < capacity < sum(demands.values()):
        return None
    return CircuitResource(demands, capacity)

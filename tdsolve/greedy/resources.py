"""The machines and resources of a flat model, in one form."""

from __future__ import annotations

from typing import NamedTuple

from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.flat import DisjunctivePair, OptionalPair, numbers_in
from tdsolve.model.model import Model

UNIT = -1  # in place of the variable of a height or a limit that is 1


class ResourceUse(NamedTuple):
    """The variables of one task on one resource."""

    origin: int
    length: int
    height: int


class Resource(NamedTuple):
    """A cumulative, or a noOverlap on a line."""

    usages: list[ResourceUse]
    limit: int


def resources_of(model: Model) -> list[Resource]:
    """Leaves out those that only restate a part of another, or a packing of boxes."""
    rows = model.constraints
    found, pairs, corners = [], [], set()
    for row in rows.rows_where(lambda shape: shape.kind in ("noOverlap", "cumulative")):
        constraint = rows.instance(row)
        if isinstance(constraint, Cumulative):
            lists = map(numbers_in, (constraint.origins, constraint.lengths, constraint.heights))
            (limit,) = numbers_in([constraint.condition.operand])
            found.append(Resource(list(map(ResourceUse, *lists)), limit))
        elif isinstance(constraint, DisjunctivePair | OptionalPair):
            pairs.append(constraint)
        elif isinstance(constraint, NoOverlap) and len(constraint.origins[0]) == 1:
            sides = zip(constraint.origins, constraint.lengths, strict=True)
            found.append(Resource([_on_machine(*x, *length) for x, length in sides], UNIT))
        elif isinstance(constraint, NoOverlap):
            corners.update(numbers_in(var for box in constraint.origins for var in box))
    machines: dict[int, set[int]] = {}
    for number, resource in enumerate(found):
        for usage in resource.usages if resource.limit == UNIT else ():
            machines.setdefault(usage.origin, set()).add(number)
    for pair in pairs:
        if machines.get(pair.first.number, set()).isdisjoint(machines.get(pair.second.number, ())):
            first = _on_machine(pair.first, pair.first_length)
            found.append(Resource([first, _on_machine(pair.second, pair.second_length)], UNIT))
    return [each for each in found if not all(usage.origin in corners for usage in each.usages)]


def distinct_usages(resources: list[Resource], model: Model) -> list[ResourceUse]:
    """The tasks of all resources, where those that differ only in a fixed height are one."""
    usages = [
        usage
        if usage.height == UNIT or model.domains[usage.height].size > 1
        else usage._replace(height=UNIT)
        for resource in resources
        for usage in resource.usages
    ]
    return list(dict.fromkeys(usages))


def _on_machine(origin: object, length: object) -> ResourceUse:
    x, size = numbers_in([origin, length])
    return ResourceUse(x, size, UNIT)

"""Chooses the propagators for `noOverlap` and `cumulative`."""

from __future__ import annotations

from collections.abc import Sequence

from tdsolve.consistency.engine.engine import Engine
from tdsolve.consistency.propagators.scheduling.diffn import Diffn
from tdsolve.consistency.propagators.scheduling.edge_finding import EdgeFinding
from tdsolve.consistency.propagators.scheduling.energy import EnergyCheck
from tdsolve.consistency.propagators.scheduling.timetable import Timetable
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.domain import Domain
from tdsolve.model.flat import numbers_in


def post_no_overlap(engine: Engine, constraint: NoOverlap) -> None:
    store, count = engine.store, len(constraint.origins)
    origins = numbers_in(var for box in constraint.origins for var in box)
    lengths = numbers_in(var for box in constraint.lengths for var in box)
    if is_one_machine(constraint, store.domains):
        engine.add(EdgeFinding(store, origins, lengths))
    else:
        engine.add(Diffn(store, origins, lengths, count, constraint.zero_ignored))


def is_one_machine(constraint: NoOverlap, domains: Sequence[Domain]) -> bool:
    """Whether `UnaryRules` apply: tasks lie on a line, and no sum of theirs can overflow."""
    if len(constraint.origins[0]) > 1:
        return False
    origins = [domains[x] for x in numbers_in(box[0] for box in constraint.origins)]
    lengths = [domains[x] for x in numbers_in(box[0] for box in constraint.lengths)]
    farthest = max(max(-domain.low, domain.high) for domain in origins)
    if farthest + 2 * sum(domain.high for domain in lengths) > MAX_VALUE:
        return False
    return min(domain.low for domain in lengths) >= (0 if constraint.zero_ignored else 1)


def post_cumulative(engine: Engine, constraint: Cumulative) -> None:
    origins, lengths = numbers_in(constraint.origins), numbers_in(constraint.lengths)
    heights, (limit,) = numbers_in(constraint.heights), numbers_in([constraint.condition.operand])
    engine.add(Timetable(engine.store, origins, lengths, heights, limit))
    if has_energy_check(constraint, engine.store.domains):
        engine.add(EnergyCheck(engine.store, origins, lengths, heights, limit))


def has_energy_check(constraint: Cumulative, domains: Sequence[Domain]) -> bool:
    """Whether it has more than two tasks, and no energy of theirs can overflow."""
    origins, lengths, heights, (limit,) = (
        [domains[x] for x in numbers_in(terms)]
        for terms in (
            constraint.origins,
            constraint.lengths,
            constraint.heights,
            [constraint.condition.operand],
        )
    )
    horizon = max(d.high for d in origins) - min(d.low for d in origins)
    horizon += max(0, *[d.high for d in lengths])
    return len(origins) > 2 and horizon * (limit.high + sum(d.high for d in heights)) < 2**60

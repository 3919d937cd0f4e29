"""Chooses which variables the store keeps as intervals rather than bitsets, by their use."""

from __future__ import annotations

from tdsolve.model.constraint import Constraint
from tdsolve.model.flat import FlatClause, Linear, Operation
from tdsolve.model.model import Model


def read_by_bounds(model: Model, min_values: int) -> set[int]:
    """The variables with many values, no holes, and only constraints that look at bounds.

    A bitset would gain them nothing, and each move of a bound would clear and trail its words.
    """
    domains = model.domains
    wide = {x for x, d in enumerate(domains) if d.size >= min_values and len(d.ranges) == 1}
    if not wide:
        return wide
    for row in model.constraints.rows_where(lambda shape: not _reads_bounds(shape)):
        scope = model.constraints.scope(row)
        if isinstance(clause := model.constraints.shape(row), FlatClause):
            literals = zip(scope, clause.members, strict=False)
            scope = [x for x, kept in literals if x in wide and len((domains[x] - kept).ranges) > 1]
        wide.difference_update(scope)
    return wide


def _reads_bounds(constraint: Constraint) -> bool:
    if isinstance(constraint, Linear):
        return constraint.op != "ne" and (constraint.op == "le" or constraint.flag is None)
    if isinstance(constraint, Operation):
        return constraint.op in ("min", "max")
    return constraint.kind in ("noOverlap", "cumulative")  # the first includes DisjunctivePair

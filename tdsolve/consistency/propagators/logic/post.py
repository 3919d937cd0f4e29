"""Chooses how a clause is filtered: as a bit matrix, in the clause network or by a propagator."""

from __future__ import annotations

from itertools import product

from tdsolve import parameters
from tdsolve.consistency.engine.engine import Engine
from tdsolve.consistency.propagators.logic.clauses import ClausePropagator
from tdsolve.model.constraints.generic import Table
from tdsolve.model.domain import Domain
from tdsolve.model.flat import FlatClause


def post_clause(engine: Engine, constraint: FlatClause) -> None:
    flag, store = constraint.flag, engine.store
    if len(constraint.terms) + (flag is not None) == 2:
        x, y = constraint.terms[0].number, (flag or constraint.terms[1]).number
        first, second = store.domains[x], store.domains[y]
        if (
            first.size * second.size <= parameters.BINARY_CLAUSE_MAX_PAIRS
            and store.is_bitset(x)
            and store.is_bitset(y)
        ):
            key = "clause", first, second, constraint.members, constraint.truth
            if key not in engine.shared:
                engine.shared[key] = _supports(engine, constraint, x, y)
            engine.binary.add(x, y, engine.shared[key], True)
            return
    if flag is None and not engine.learns:
        scope = constraint.scope()
        pairs = zip(scope, constraint.members, strict=True)
        masks = [_mask(engine, x, members) for x, members in pairs]
        if -1 not in masks and len(masks) - masks.count(0) >= 2:
            engine.clauses.add(scope, masks)
            return
    engine.add(ClausePropagator(store, constraint))


def _mask(engine: Engine, x: int, members: Domain) -> int:
    """The members as bits of x's domain, or -1 unless that is a bitset of one word."""
    domain = engine.store.domains[x]
    if domain.size > 64 or not engine.store.is_bitset(x):
        return -1
    key = "mask", domain, members
    if key not in engine.shared:
        engine.shared[key] = sum(1 << i for i, value in enumerate(domain) if value in members)
    mask: int = engine.shared[key]
    return mask


def _supports(engine: Engine, constraint: FlatClause, x: int, y: int) -> Table:
    pairs = product(engine.store.domains[x], engine.store.domains[y])
    members = constraint.members
    if constraint.flag is None:
        return Table.of(2, [(a, b) for a, b in pairs if a in members[0] or b in members[1]])
    return Table.of(2, [(a, b) for a, b in pairs if (a in members[0]) == (b in constraint.truth)])

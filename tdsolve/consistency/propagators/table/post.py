"""Chooses the propagator for a table."""

from itertools import product
from math import prod

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve._native.rows import RowSorter
from tdsolve.consistency.engine.engine import Engine
from tdsolve.consistency.propagators.table.bounds import BoundsTable
from tdsolve.consistency.propagators.table.compact_table import (
    CompactTable,
    ConflictTable,
    SmallTable,
    Supports,
)
from tdsolve.model.constraints.generic import Extension, Table
from tdsolve.model.domain import Domain


def post_extension(engine: Engine, constraint: Extension) -> None:
    """The variables are distinct. Conflicts have small domains, and stars only if binary."""
    scope, table, supports = constraint.scope(), constraint.table, constraint.supports
    store = engine.store
    domains = [store.domains[x] for x in scope]
    tuples = prod(domain.size for domain in domains)
    bitsets = all(map(store.is_bitset, scope))
    bounds_only = engine.consistency == "bc"
    if (
        len(scope) == 2
        and bitsets
        and not bounds_only
        and tuples <= parameters.TABLE_MAX_MATRIX_BITS
    ):
        engine.binary.add(scope[0], scope[1], table, supports)
        return
    key = table.packed, supports, *domains
    max_tuples = parameters.CONFLICTS_MAX_COMPLEMENTED
    if bounds_only:
        max_tuples = parameters.CONFLICTS_MAX_COMPLEMENTED_FOR_BOUNDS
    elif engine.learns:
        max_tuples = parameters.LCG_MAX_COMPLEMENTED
    if not supports:
        if key not in engine.shared:
            engine.shared[key] = _normalise_conflicts(
                table, domains, tuples <= max_tuples, engine.deadline
            )
        table, supports = engine.shared[key]
    mask_bits = len(table) * sum(domain.size for domain in domains)
    if supports and (bounds_only or not bitsets or mask_bits > parameters.TABLE_MAX_MASK_BITS):
        cells = engine.shared.get(table.packed)
        if cells is None:
            cells = engine.shared[table.packed] = bytearray(table.packed)
        engine.add(BoundsTable(store, scope, cells))
        return
    masks = engine.shared.get(("masks", key))
    if masks is None:
        masks = engine.shared["masks", key] = Supports(store, scope, table)
    if not supports:
        engine.add(ConflictTable(store, scope, masks))
    elif masks.width == 1 and all(domain.size <= 64 for domain in domains):
        engine.add(SmallTable(store, scope, masks))
    else:
        engine.add(CompactTable(store, scope, masks))


def _normalise_conflicts(
    table: Table, domains: list[Domain], complement: bool, deadline: Deadline
) -> tuple[Table, bool]:
    if complement:
        conflicts = table.expanded(domains)
        return Table.of(table.arity, [t for t in product(*domains) if t not in conflicts]), True
    rows = table.expanded(domains) if table.starred else table
    return Table(table.arity, RowSorter(table.arity, deadline).add_all(rows).packed(), False), False

"""Builds an engine that learns, with the model's clauses in its clause database."""

from __future__ import annotations

from typing import cast

import cython

from tdsolve import parameters
from tdsolve._native.arrays import IntList
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.build import post_model
from tdsolve.consistency.engine.engine import Engine
from tdsolve.consistency.engine.representation import read_by_bounds
from tdsolve.learning.clause_database import ClauseDatabase
from tdsolve.learning.explanations import Explanations
from tdsolve.model.domain import Domain
from tdsolve.model.flat import FlatClause
from tdsolve.model.model import Model

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import EQ, GE, LE, NE


def explained_engine(model: Model, consistency: str, deadline: Deadline) -> Explanations:
    """The explanations of a new engine that has not propagated yet. They hold that engine."""
    intervals = read_by_bounds(model, parameters.LCG_INTERVAL_MIN_VALUES)
    engine = Engine(model.domains, consistency, deadline, intervals)
    engine.store.start_log()
    clauses = ClauseDatabase(engine.store, deadline)
    engine.start_learning(clauses)
    poster, rows = _ClausePoster(clauses), model.constraints
    posted = set()
    for row in rows.rows_where(_is_clause):
        deadline.spend(300)
        if poster.post(cast(FlatClause, rows.shape(row)), rows.scope(row)):
            posted.add(row)
    others = rows.without(posted)
    post_model(engine, others)
    return Explanations(engine, clauses, others)


def _is_clause(constraint: object) -> bool:
    return isinstance(constraint, FlatClause)


class _ClausePoster:
    """Adds the clauses whose conditions `x in S` are all bounds, equalities or disequalities."""

    def __init__(self, clauses: ClauseDatabase) -> None:
        self._clauses = clauses
        self._known: dict[tuple[Domain, Domain, bool], object] = {}
        self._literals, self._pair = IntList(), IntList()

    def post(self, clause: FlatClause, scope: list[int]) -> bool:
        """Returns False, and adds nothing, if the clause needs a propagator."""
        literals, store = self._literals, self._clauses.store
        literals.size = 0
        sets = clause.members if clause.flag is None else (*clause.members, clause.truth)
        if len(sets) != len(scope):
            return False
        flag = -1 if clause.flag is None else scope[len(scope) - 1]
        for x, members in zip(scope, sets, strict=True):
            key = store.domains[x], members, store.capacity[x] > 0
            if key not in self._known:
                self._known[key] = _as_literal(*key)
            found = self._known[key]
            if found is False and x != flag:
                continue
            if not isinstance(found, tuple):
                return False
            literals.push(self._clauses.atoms.literal(x, found[0], found[1], True))
        if literals.size < 2:
            return False
        if flag >= 0:
            flag = literals.pop()
            for i in range(literals.size):
                self._pair.size = 0
                self._pair.push(flag)
                self._pair.push(literals.at[i] ^ 1)
                self._clauses.add(self._pair, 0)
            literals.push(flag ^ 1)
        self._clauses.add(literals, 0)
        return True


def _as_literal(domain: Domain, members: Domain, is_bitset: bool) -> tuple[int, int] | bool | None:
    """The kind and value of `x in members`, or its truth if that is constant, or else None."""
    inside, outside = domain & members, domain - members
    if not inside or not outside:
        return not outside
    if inside.low > outside.high:
        return GE, inside.low
    if inside.high < outside.low:
        return LE, inside.high
    if is_bitset and inside.size == 1:
        return EQ, inside.low
    return (NE, outside.low) if is_bitset and outside.size == 1 else None

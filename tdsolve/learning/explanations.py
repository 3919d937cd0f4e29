"""Finds the reason for an event or a failure, whatever its cause."""

from __future__ import annotations

from bisect import bisect_right

import cython

from tdsolve import parameters
from tdsolve._catalogue import EXPLAINERS
from tdsolve._native.arrays import LongList, Memory
from tdsolve.consistency.engine.engine import Engine
from tdsolve.learning.clause_database import ClauseDatabase, negated_value
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.explainers.tables import MatrixExplainer
from tdsolve.learning.reason import Reason
from tdsolve.model.constraint_list import ConstraintList

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import (
        ALL_DECISIONS,
        ASSIGNED,
        BOUNDS_MET,
        CAUSE,
        CLAUSES,
        DECISION,
        EQ,
        EVENT_FIELDS,
        GE,
        KIND,
        LE,
        LEVEL,
        VALUE,
        VARIABLE,
    )
    from tdsolve.learning.clause_database import LENGTH, LITERALS


class Explanations(Memory):
    """Explains events lazily: only when conflict analysis reaches them. It adds to `reason`.

    A propagator's explainer is built when it is first needed. If it has none, or that declines,
    the reason is all that was known of the propagator's scope, which is sound for any propagator.
    """

    def __init__(self, engine: Engine, clauses: ClauseDatabase, rows: ConstraintList) -> None:
        """`rows` are the constraints that the engine was built from."""
        self.engine, self.clauses, self._rows = engine, clauses, rows
        self.log = self.engine.store.log
        self.reason = Reason(self.engine.store)
        self.decisions = LongList()  # the variable, kind and value of each level's decision
        self.decisions.reserve(3)
        self._matrices = MatrixExplainer(self.reason, self.engine.binary)
        self._row_starts = self.engine.propagators_posted.to_list()
        # By propagator, and after those, the ones that `lend` took.
        self._explainers: list[Explainer | None] = [None] * len(self.engine.propagators)
        self._lent_at = LongList()  # the level of each of the latter
        self._max_values = parameters.LCG_EXPLAINED_VALUES
        self._max_cheap_arity = parameters.LCG_MINIMISED_ARITY
        self.defaults = 0

    def add_propagator(self, explainer: Explainer) -> None:
        """Takes the explainer of a propagator that was just added, at level 0."""
        self.undo_to(0)
        self._explainers.append(explainer)

    def lend(self, explainer: Explainer) -> int:
        """Makes it the cause of what is narrowed next, or of the failure. It may not decline."""
        self.log.cause = self.engine.binary.count + len(self._explainers)
        self._explainers.append(explainer)
        return self._lent_at.push(self.engine.store.level)

    def undo_to(self, level: int) -> int:
        self.decisions.size = min(self.decisions.size, 3 * level)
        kept = level if level > 0 else -1  # nothing at level 0 is ever explained
        while self._lent_at.size and self._lent_at.at[self._lent_at.size - 1] > kept:
            self._lent_at.pop()
            self._explainers.pop()
        return 0

    def explain_failure(self) -> int:
        """Starts a new reason, for the failure that the engine has just met."""
        reason, cause = self.reason, self.log.cause
        reason.items.size = 0
        reason.look_before(self.log.size)
        if cause != ALL_DECISIONS:
            return self._explain_by(cause, -1)
        decisions = self.decisions.at
        for i in range(3 * self.log.root_level, self.decisions.size, 3):
            reason.require(decisions[i], decisions[i + 1], decisions[i + 2])
        return 0

    def explain(self, event: int, kind: int, value: int) -> int:
        """Adds the reason for a literal that the event made true.

        For a decision, that is what it needs besides the decided literal.
        """
        reason, events = self.reason, self.log.events.at
        x, cause = events[EVENT_FIELDS * event + VARIABLE], events[EVENT_FIELDS * event + CAUSE]
        reason.look_before(event)
        if cause == ASSIGNED:
            return reason.push(self.log.fixed_by[x], EQ, reason.store.min[x])
        if cause == BOUNDS_MET:
            reason.at_least(x, value)
            return reason.at_most(x, value)
        if kind == EQ:  # only a clause or a decision states that
            return 0 if cause == DECISION else self._explain_by(cause, x)
        low = reason.root_min(x) if kind == GE else value + (kind == LE)
        high = reason.root_max(x) if kind == LE else value - (kind == GE)
        reason.restrict(x, low, high)
        if cause != DECISION:
            return self._explain_by(cause, -1)
        at = 3 * (self.level_of(event) - 1)
        kind, value = self.decisions.at[at + 1], self.decisions.at[at + 2]
        return reason.require(x, kind ^ 1, negated_value(kind, value))

    def explained(self, event: int, kind: int, value: int) -> list[tuple[int, int, int]]:
        """The same as a list of literals, for tests. The event -1 stands for the failure."""
        self.reason.items.size = 0
        if event < 0:
            self.explain_failure()
        else:
            self.explain(event, kind, value)
        return self.reason.literals()

    def events(self, start: int) -> list[tuple[int, int, int, bool]]:
        """For tests: the variable, kind and value of each event from that one on, and whether a
        constraint caused it.
        """
        fields = self.log.events.at
        return [
            (
                fields[at + VARIABLE],
                fields[at + KIND],
                fields[at + VALUE],
                fields[at + CAUSE] != DECISION,
            )
            for at in range(EVENT_FIELDS * start, EVENT_FIELDS * self.log.size, EVENT_FIELDS)
        ]

    def level_of(self, event: int) -> int:
        return self.log.events.at[EVENT_FIELDS * event + LEVEL]

    def is_cheap(self, event: int) -> bool:
        """Whether it is worth explaining only to shorten a clause."""
        cause = self.log.events.at[EVENT_FIELDS * event + CAUSE]
        number = cause - self.engine.binary.count
        if number < 0:
            return cause != DECISION
        return self._explainer(number).cost <= self._max_cheap_arity

    def _explain_by(self, cause: int, assigned: int) -> int:
        if cause <= CLAUSES:
            return self._explain_by_clause(CLAUSES - cause, assigned)
        reason, number = self.reason, cause - self.engine.binary.count
        if number < 0:
            return self._matrices.explain_constraint(cause)
        explainer, start = self._explainer(number), reason.items.size
        reason.work += 10 + 2 * explainer.cost
        if explainer.explain():
            return 0
        reason.items.size = start
        if explainer.takes_values and self._explain_each_value(explainer):
            return 0
        reason.items.size = start
        self.defaults += 1
        propagator = self.engine.propagators[number]
        for position in range(propagator.arity):
            reason.whole_domain(propagator.scope[position])
        return 0

    def _explain_by_clause(self, address: int, assigned: int) -> int:
        """`assigned` is the variable for which it asserted an equality, or -1."""
        arena, atoms, reason = self.clauses.arena.at, self.clauses.atoms, self.reason
        self.clauses.note_use(address)
        for i in range(address + LITERALS, address + LITERALS + arena[address + LENGTH]):
            literal = arena[i] ^ 1
            x = atoms.variables.at[literal >> 2]
            if x != assigned or atoms.truth.at[literal] > 0:
                reason.require(x, literal & 3, atoms.value(literal))
        return 0

    def _explain_each_value(self, explainer: Explainer) -> bool:
        """Explains the values that the focus lost one by one, since their reasons may differ."""
        reason = self.reason
        x, low, high = reason.focus, reason.focus_low, reason.focus_high
        if x < 0 or low == high or reason.store.is_interval(x):
            return False
        reason.whole_domain(x)
        value, last, count, explained = reason.focus_min, reason.focus_max, 0, True
        while explained and value <= last:
            reason.restrict(x, value, value)
            reason.work += 10 + 2 * explainer.cost
            count += 1
            explained = count <= self._max_values and explainer.explain()
            reason.restrict(x, low, high)
            value = reason.next_value(x, value)
        return explained

    def _explainer(self, number: int) -> Explainer:
        explainer = self._explainers[number]
        if explainer is None:
            explainer = self._explainers[number] = self._build_explainer(number)
        return explainer

    def _build_explainer(self, number: int) -> Explainer:
        propagator, row = (
            self.engine.propagators[number],
            bisect_right(self._row_starts, number) - 1,
        )
        self.engine.deadline.spend(2000 + 100 * propagator.arity)
        explainer: Explainer | None = None
        if row >= 0 and EXPLAINERS.has(type(self._rows.shape(row))):
            constraint = self._rows.instance(row)
            explainer = EXPLAINERS[type(constraint)](self.reason, constraint, propagator)
        return explainer or Explainer(self.reason, propagator.arity)

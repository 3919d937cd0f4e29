"""Conflict analysis: the clause at the first unique implication point, or a core of assumptions.

Sources: Marques-Silva and Sakallah, "GRASP: A Search Algorithm for Propositional Satisfiability",
IEEE Transactions on Computers, 1999; Sörensson and Biere, "Minimizing Learned Clauses", SAT 2009.
"""

from __future__ import annotations

import cython

from tdsolve import parameters
from tdsolve._native.arrays import IntList, LongList, Memory
from tdsolve.learning.branching import ActivityBranching
from tdsolve.learning.explanations import Explanations

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import (
        CAUSE,
        DECISION,
        EQ,
        EVENT_FIELDS,
        GE,
        KIND,
        LE,
        NE,
        VARIABLE,
    )

    UNMARKED, NEEDED, IMPLIED, NOT_IMPLIED = range(4)


class ConflictAnalysis(Memory):
    """Resolves the literals in the reason for a conflict, latest first.

    It marks events, each with its *need*: the weakest literal that the event made true and that
    implies all the literals asked of it. `clause` gets the negated needs that remain.
    """

    def __init__(self, explanations: Explanations, branching: ActivityBranching) -> None:
        self.explanations, self.branching = explanations, branching
        self.reason, self.log = self.explanations.reason, self.explanations.log
        self.atoms = self.explanations.clauses.atoms
        self.clause = IntList()  # the literal to assert is first, and the latest other is second
        self.lbd = self.backjump_level = 0
        self._marks, self._need_kinds, self._need_values = IntList(), IntList(), LongList()
        self._marks.reserve(1)
        self._marked = IntList()
        self._needed_at = IntList()  # by level: how many events are NEEDED
        self._max_depth = parameters.LCG_MINIMISATION_DEPTH
        # The bounds that some literals of the clause give a variable, if its stamp is current.
        count = self.reason.store.count
        self._known_bounds, self._stamps = self.longs(2 * count), self.longs(count, -1)
        self._stamp = 0

    def analyse(self) -> bool:
        """Derives a clause from the reason. Returns False if that is the empty clause."""
        event = self._start()
        while self._needed:
            event = self._previous_needed(event)
            if self._needed_at.at[self.explanations.level_of(event)] == 1:
                break
            self._resolve(event)
        if not self._needed:
            self._clear_marks()
            return False
        self._bump()
        self._minimise(event)
        self._write_clause(event)
        self._clear_marks()
        return True

    def decision_levels(self) -> list[int]:
        """The levels of the decisions from which the literals in the reason follow."""
        event, levels = self._start(), []
        while self._needed:
            event = self._previous_needed(event)
            if self.log.events.at[EVENT_FIELDS * event + CAUSE] == DECISION:
                levels.append(self.explanations.level_of(event))
            self._resolve(event)
        self._clear_marks()
        return levels

    def _start(self) -> int:
        size = self.log.size
        if size > self._marks.size:
            self._marks.resize(size)
            self._need_kinds.resize(size)
            self._need_values.resize(size)
        self._needed_at.resize(max(self._needed_at.size, self.reason.store.level + 1))
        self._needed, self._earliest = 0, size
        self._mark_reason()
        return size

    def _previous_needed(self, event: int) -> int:
        marks = self._marks.at
        event -= 1
        while marks[event] != NEEDED:
            event -= 1
        return event

    def _resolve(self, event: int) -> int:
        self._marks.at[event] = IMPLIED
        self._needed -= 1
        self._needed_at.at[self.explanations.level_of(event)] -= 1
        self.explanations.explain(event, self._need_kinds.at[event], self._need_values.at[event])
        return self._mark_reason()

    def _mark_reason(self) -> int:
        """Takes all literals out of the reason."""
        items, marks = self.reason.items.at, self._marks.at
        for i in range(0, self.reason.items.size, 3):
            event = items[i]
            if marks[event]:
                self._strengthen(event, items[i + 1], items[i + 2])
                continue
            self._mark(event, NEEDED, items[i + 1], items[i + 2])
            self._needed += 1
            self._needed_at.at[self.explanations.level_of(event)] += 1
            self._earliest = min(self._earliest, event)
        self._spend(10 + 2 * self.reason.items.size)
        self.reason.items.size = 0
        return 0

    def _spend(self, work: int) -> int:
        work, self.reason.work = work + self.reason.work, 0
        return self.explanations.engine.deadline.spend(work)

    def _mark(self, event: int, mark: int, kind: int, value: int) -> int:
        self._marks.at[event] = mark
        self._need_kinds.at[event], self._need_values.at[event] = kind, value
        return self._marked.push(event)

    def _strengthen(self, event: int, kind: int, value: int) -> None:
        """Two different literals of one event are both implied by a bound."""
        if self._need_implies(event, kind, value):
            return
        side = self.log.events.at[EVENT_FIELDS * event + KIND]
        step = 1 if side == GE else -1
        old = self._need_values.at[event] + step * (self._need_kinds.at[event] == NE)
        new = value + step * (kind == NE)
        self._need_kinds.at[event] = side
        self._need_values.at[event] = max(old, new) if side == GE else min(old, new)

    def _need_implies(self, event: int, kind: int, value: int) -> bool:
        need, bound = self._need_kinds.at[event], self._need_values.at[event]
        if need == GE:
            return bound >= value + (kind == NE)
        if need == LE:
            return bound <= value - (kind == NE)
        return need == kind and bound == value

    def _bump(self) -> int:
        for i in range(self._marked.size):
            event = self._marked.at[i]
            x = self.log.events.at[EVENT_FIELDS * event + VARIABLE]
            kind, value = self._need_kinds.at[event], self._need_values.at[event]
            self.branching.bump(x, kind, value, self._marks.at[event] == NEEDED)
        return self._spend(12 * self._marked.size)

    # Minimisation

    def _minimise(self, last: int) -> int:
        """Drops each literal that the earlier ones imply, so no two can stand for each other."""
        self._stamp += 1
        for event in range(self._earliest, last):
            if self._marks.at[event] == NEEDED:
                kind, value = self._need_kinds.at[event], self._need_values.at[event]
                if self._is_implied(event, kind, value, 0):
                    self._marks.at[event] = IMPLIED
                self._note_known(event)
        return self._spend((self.log.size - self._earliest) >> 1)

    def _is_implied(self, event: int, kind: int, value: int, depth: int) -> bool:
        if depth >= self._max_depth or not self.explanations.is_cheap(event):
            return False
        items = self.reason.items
        start, implied = items.size, True
        self.explanations.explain(event, kind, value)
        self.reason.work += 10 + items.size - start
        for i in range(start, items.size, 3):
            if not self._is_covered(items.at[i], items.at[i + 1], items.at[i + 2], depth + 1):
                implied = False
                break
        items.size = start
        return implied

    def _is_covered(self, event: int, kind: int, value: int, depth: int) -> bool:
        mark = self._marks.at[event]
        if mark != UNMARKED and mark != NOT_IMPLIED and self._need_implies(event, kind, value):
            return True
        if self._is_known(event, kind, value):
            return True
        if mark != UNMARKED or not self._needed_at.at[self.explanations.level_of(event)]:
            return False
        implied = self._is_implied(event, kind, value, depth)
        self._mark(event, IMPLIED if implied else NOT_IMPLIED, kind, value)
        return implied

    def _note_known(self, event: int) -> None:
        x = self.log.events.at[EVENT_FIELDS * event + VARIABLE]
        kind, value, known = (
            self._need_kinds.at[event],
            self._need_values.at[event],
            self._known_bounds,
        )
        if self._stamps[x] != self._stamp:
            self._stamps[x] = self._stamp
            known[2 * x], known[2 * x + 1] = (
                self.log.root_bound[2 * x],
                self.log.root_bound[2 * x + 1],
            )
        if kind == GE or kind == EQ:
            known[2 * x + GE] = max(known[2 * x + GE], value)
        if kind == LE or kind == EQ:
            known[2 * x + LE] = min(known[2 * x + LE], value)

    def _is_known(self, event: int, kind: int, value: int) -> bool:
        x = self.log.events.at[EVENT_FIELDS * event + VARIABLE]
        if self._stamps[x] != self._stamp:
            return False
        low, high = self._known_bounds[2 * x + GE], self._known_bounds[2 * x + LE]
        if kind == NE:
            return value < low or value > high
        return (kind == LE or low >= value) and (kind == GE or high <= value)

    def _write_clause(self, last: int) -> int:
        """It leaves out a literal that a later one on the same variable implies."""
        self._stamp += 1
        self.clause.size = self.lbd = self.backjump_level = 0
        previous_level = -1
        for event in range(last, self._earliest - 1, -1):
            if self._marks.at[event] != NEEDED:
                continue
            kind, value = self._need_kinds.at[event], self._need_values.at[event]
            if self._is_known(event, kind, value):
                continue
            self._note_known(event)
            x = self.log.events.at[EVENT_FIELDS * event + VARIABLE]
            self.clause.push(self.atoms.literal(x, kind, value, True) ^ 1)
            level = self.explanations.level_of(event)
            self.lbd += level != previous_level
            previous_level = level
            if self.clause.size == 2:
                self.backjump_level = level
        return 0

    def _clear_marks(self) -> None:
        for i in range(self._marked.size):
            self._marks.at[self._marked.at[i]] = UNMARKED
            self._needed_at.at[self.explanations.level_of(self._marked.at[i])] = 0
        self._marked.size = 0

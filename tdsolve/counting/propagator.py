"""Unit propagation with two watched literals, and the trail that undoes it."""

from __future__ import annotations

import cython

from tdsolve._native.deadline import Deadline
from tdsolve.counting.formula import Formula

if not cython.compiled:
    from tdsolve._native.arrays import IntList, Memory
    from tdsolve._native.bits import Ints
    from tdsolve._native.lists import IntLists

    NO_REASON = -1
    SIZE, GLUE, LIFE, HEADER = range(4)


class UnitPropagator(Memory):
    """A partial assignment of a formula's variables, and the clauses that extend it.

    `value[literal]` is 1, -1, or 0 if it is open. The formula's binary clauses are lists of
    implied literals. Any other clause is known by its offset in `arena`, where its SIZE, GLUE and
    LIFE come before its literals; the first two of those are watched. `place` gives that offset
    for the formula's long clauses.

    A variable's `reason` is such an offset, NO_REASON, or `-2 - other` for the binary clause with
    the false literal `other`.

    The counting search cannot jump back over its decisions. So a learnt clause may imply its
    literal *late*, above the level at which it became unit. When that level is undone the clause
    is `pending`, and implies the literal again if it still can.
    """

    def __init__(self, formula: Formula, deadline: Deadline) -> None:
        """Propagates the unit clauses, which may set `is_refuted`."""
        self.deadline = deadline
        source = cython.declare(Formula, formula)
        self.n = n = source.n
        self.value = self.ints(2 * n)
        self.level, self.reason, self.trail = self.ints(n), self.ints(n), self.ints(n)
        self.phase = self.ints(n, 1)  # the sign bit of each variable's last literal
        self._is_late = self.ints(n)
        self.assigned = self.depth = self._head = 0
        self.conflict = self.conflict_literal = 0
        self.arena, self.level_start, self.pending = IntList(), IntList(), IntList()
        self.arena.reserve(1)
        self._watches = IntLists(2 * n)
        self.place = self.ints(source.count, -1)
        self.is_refuted = not source.factor
        self._index_binary_clauses(source)
        for clause in range(source.count):
            start, length = source.start.at[clause], source.length(clause)
            if length > 2:
                self.place[clause] = self.store(source.literals.at, start, length, 0)
            elif length == 1 and self.value[source.literals.at[start]] < 0:
                self.is_refuted = True
            elif length == 1 and self.value[source.literals.at[start]] == 0:
                self.assign(source.literals.at[start], NO_REASON)
            self.deadline.spend(4 + length)
        self.first_learnt = self.arena.size
        if not self.propagate():
            self.is_refuted = True

    def _index_binary_clauses(self, formula: Formula) -> int:
        """Literal l implies `implied[first_implied[l]:first_implied[l + 1]]`."""
        literals, first = formula.literals.at, self.ints(2 * self.n + 1)
        for clause in range(formula.count):
            if formula.length(clause) == 2:
                first[literals[formula.start.at[clause]] ^ 1] += 1
                first[literals[formula.start.at[clause] + 1] ^ 1] += 1
        for literal in range(2 * self.n):
            first[literal + 1] += first[literal]
        self.first_implied, self.implied = first, self.ints(first[2 * self.n])
        for clause in range(formula.count):
            if formula.length(clause) == 2:
                a, b = literals[formula.start.at[clause]], literals[formula.start.at[clause] + 1]
                first[a ^ 1] -= 1
                first[b ^ 1] -= 1
                self.implied[first[a ^ 1]], self.implied[first[b ^ 1]] = b, a
        return 0

    # Clauses

    def store(self, literals: Ints, start: int, size: int, glue: int) -> int:
        """Adds a clause to the arena, and returns its offset."""
        clause = self.arena.size
        self.arena.resize(clause + HEADER + size)
        arena = self.arena.at
        arena[clause + SIZE], arena[clause + GLUE], arena[clause + LIFE] = size, glue, 1
        for i in range(size):
            arena[clause + HEADER + i] = literals[start + i]
        self.attach(clause)
        return clause

    def attach(self, clause: int) -> int:
        """A watch is a pair: another literal, which if true spares the visit, and the clause."""
        if self.arena.at[clause + SIZE] > 1:
            first, second = self.arena.at[clause + HEADER], self.arena.at[clause + HEADER + 1]
            self._watches.push_pair(first, second, clause)
            self._watches.push_pair(second, first, clause)
        return 0

    def detach(self, clause: int) -> None:
        watches, pool = self._watches, self._watches.pool.at
        for position in range(2):
            literal = self.arena.at[clause + HEADER + position]
            i = watches.start[literal]
            while pool[i + 1] != clause:
                i += 2
            watches.size[literal] -= 2
            last = watches.start[literal] + watches.size[literal]
            pool[i], pool[i + 1] = pool[last], pool[last + 1]

    def forget(self) -> int:
        """Shortens the LIFE of each learnt clause, and drops those with none that imply nothing."""
        arena, end = self.arena.at, self.arena.size
        self.pending.size = 0
        for literal in range(2 * self.n):
            self._watches.size[literal] = 0
        clause, kept = 0, 0
        while clause < end:
            length, first = HEADER + arena[clause + SIZE], arena[clause + HEADER]
            is_reason = self.value[first] > 0 and self.reason[first >> 1] == clause
            if clause < self.first_learnt or is_reason or arena[clause + LIFE] > 0:
                if is_reason:
                    self.reason[first >> 1] = kept
                for i in range(length):
                    arena[kept + i] = arena[clause + i]
                arena[kept + LIFE] = max(arena[kept + LIFE] - 1, 0)
                self.attach(kept)
                kept += length
            clause += length
        self.arena.size = kept
        return self.deadline.spend(end + self.n)

    # The trail

    def assign(self, literal: int, reason: int) -> None:
        self.value[literal], self.value[literal ^ 1] = 1, -1
        self.level[literal >> 1], self.reason[literal >> 1] = self.depth, reason
        self.trail[self.assigned] = literal
        self.assigned += 1

    def assign_late(self, clause: int) -> None:
        literal = self.arena.at[clause + HEADER]
        self.assign(literal, clause)
        self._is_late[literal >> 1] = True

    def reassign_pending(self) -> None:
        arena = self.arena.at
        while self.pending.size:
            clause = self.pending.pop()
            i, end = clause + HEADER + 1, clause + HEADER + arena[clause + SIZE]
            while i < end and self.value[arena[i]] < 0:
                i += 1
            if i == end and self.value[arena[clause + HEADER]] == 0:
                self.assign_late(clause)

    def new_level(self) -> int:
        self.depth += 1
        return self.level_start.push(self.assigned)

    def decide(self, literal: int) -> int:
        """Makes an open literal true, on a new level."""
        self.new_level()
        self.assign(literal, NO_REASON)
        return 0

    def backtrack(self, depth: int) -> int:
        """Undoes the levels above that one."""
        if depth >= self.depth:
            return 0
        start = self.level_start.at[depth]
        for i in range(start, self.assigned):
            literal = self.trail[i]
            self.value[literal] = self.value[literal ^ 1] = 0
            self.phase[literal >> 1] = literal & 1
            if self._is_late[literal >> 1]:
                self._is_late[literal >> 1] = False
                self.pending.push(self.reason[literal >> 1])
        self.assigned = self._head = start
        self.level_start.size = self.depth = depth
        return 0

    # Propagation

    def propagate(self) -> bool:
        """False if a clause fails. That is `conflict`, as the reason of `conflict_literal`."""
        value, implied, work = self.value, self.implied, 1
        consistent = True
        while consistent and self._head < self.assigned:
            literal = self.trail[self._head]
            self._head += 1
            start, end = self.first_implied[literal], self.first_implied[literal + 1]
            work += 4 + ((end - start + 3 * self._watches.size[literal ^ 1]) >> 2)
            for i in range(start, end):
                if value[implied[i]] == 0:
                    self.assign(implied[i], -2 - (literal ^ 1))
                elif value[implied[i]] < 0:
                    self.conflict, self.conflict_literal = -2 - (literal ^ 1), implied[i]
                    consistent = False
                    break
            if consistent and self._watches.size[literal ^ 1]:
                consistent = self._visit_watches(literal ^ 1)
        self.deadline.spend(work)
        return consistent

    def _visit_watches(self, falsified: int) -> bool:
        value, arena, watches = self.value, self.arena.at, self._watches
        pool, sizes, start = watches.pool.at, watches.size, watches.start[falsified]
        i, kept, end = start, start, start + sizes[falsified]
        consistent = True
        while i < end:
            other, clause = pool[i], pool[i + 1]
            i += 2
            if consistent and value[other] <= 0:
                first = clause + HEADER
                other = arena[first] ^ arena[first + 1] ^ falsified
                if value[other] <= 0:
                    arena[first] = other
                    j, last = first + 2, first + arena[clause + SIZE]
                    while j < last and value[arena[j]] < 0:
                        j += 1
                    if j < last:
                        arena[first + 1], arena[j] = arena[j], falsified
                        literal = arena[first + 1]
                        if sizes[literal] + 2 > watches.capacity[literal]:
                            watches.enlarge(literal)
                            pool = watches.pool.at
                        j = watches.start[literal] + sizes[literal]
                        pool[j], pool[j + 1] = other, clause
                        sizes[literal] += 2
                        continue
                    arena[first + 1] = falsified
                    if value[other] == 0:
                        self.assign(other, clause)
                    else:
                        self.conflict, self.conflict_literal, consistent = clause, other, False
            pool[kept], pool[kept + 1] = other, clause
            kept += 2
        sizes[falsified] = kept - start
        return consistent

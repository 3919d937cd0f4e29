"""The clauses of the model and the learnt ones, propagated by two watched literals.

Sources: Eén and Sörensson, "An Extensible SAT-solver", SAT 2003; and for the literal block distance
(LBD), Audemard and Simon, "Predicting Learnt Clauses Quality in Modern SAT Solvers", IJCAI 2009.
"""

from __future__ import annotations

import cython

from tdsolve import parameters
from tdsolve._native.arrays import IntList
from tdsolve._native.deadline import Deadline
from tdsolve._native.lists import IntLists
from tdsolve.consistency.engine.event_log import EventListener
from tdsolve.consistency.engine.store import Store
from tdsolve.errors import LimitError
from tdsolve.learning.atoms import Atoms

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import CLAUSES, EQ, GE, LE

    LENGTH, LBD, IDLE, LITERALS = range(4)


class ClauseDatabase(EventListener):
    """Clauses in one array, the `arena`. The address of a clause is where its fields start.

    A clause has a length, an LBD (0 if it must be kept), the number of reductions since a conflict
    last used it, and its literals, of which the first two are watched. A watch is two numbers:
    another literal, whose truth spares the visit, and twice the address, plus 1 if it is binary.
    """

    def __init__(self, store: Store, deadline: Deadline) -> None:
        self.store, self.deadline = store, deadline
        self.log = self.store.log
        self.atoms = Atoms(store)
        self.arena = IntList()
        self.arena.reserve(1)
        self._watches = IntLists(4)
        self.heard = 0

    def add(self, literals: IntList, lbd: int) -> int:
        """Returns its address. If any literals are false, those that became so last come first."""
        address = self.arena.size
        if address + literals.size > (1 << 30) - 8:  # twice an address must fit in 32 bits
            raise LimitError("the clauses hold more than 2^30 literals")
        self.arena.resize(address + LITERALS + literals.size)
        arena = self.arena.at
        arena[address + LENGTH], arena[address + LBD] = literals.size, lbd
        for i in range(literals.size):
            arena[address + LITERALS + i] = literals.at[i]
        self._watches.add_lists(self.atoms.truth.size)
        self._watch(address)
        return address

    def _watch(self, address: int) -> int:
        arena = self.arena.at
        if arena[address + LENGTH] > 1:
            first, second = arena[address + LITERALS], arena[address + LITERALS + 1]
            watch = 2 * address + (arena[address + LENGTH] == 2)
            self._watches.push_pair(first, second, watch)
            self._watches.push_pair(second, first, watch)
        return 0

    def assert_literal(self, literal: int, address: int) -> int:
        """Makes an undecided literal true, as that clause demands."""
        self.log.cause = CLAUSES - address
        make_true(self.store, self.atoms.variable(literal), literal & 3, self.atoms.value(literal))
        return 0

    def _hear_events(self) -> int:
        while self.heard < self.log.size:
            self.atoms.hear(self.heard)
            self.heard += 1
        return 0

    def propagate(self) -> bool:
        falsified, start = self.atoms.falsified, self.heard
        self._hear_events()
        visited, consistent = 0, True
        self._visits = 0
        while consistent and visited < falsified.size:
            literal = falsified.at[visited]
            visited += 1
            if literal < self._watches.count and self._watches.size[literal]:
                consistent = self._visit(literal)
        falsified.size = 0
        self.deadline.spend(14 * (self.heard - start) + 3 * visited + 2 * self._visits)
        if self.store.level == 0:  # these events are never explained or undone
            self.heard = self.log.size = 0
        return consistent

    def _visit(self, false: int) -> bool:
        """Visits the clauses that watch a literal that has become false."""
        watches, truth, arena = self._watches, self.atoms.truth.at, self.arena.at
        pool, start = watches.pool.at, watches.start[false]
        kept, end, consistent = start, start + watches.size[false], True
        work = (end - start) >> 1
        for i in range(start, end, 2):
            other, watch = pool[i], pool[i + 1]
            if consistent and truth[other] <= 0:
                first = (watch >> 1) + LITERALS
                if not watch & 1:
                    other = arena[first] ^ arena[first + 1] ^ false
                    work += 4
                if not watch & 1 and truth[other] <= 0:
                    found, last = first + 2, first + arena[(watch >> 1) + LENGTH]
                    while found < last and truth[arena[found]] < 0:
                        found += 1
                    work += (found - first) >> 2
                    if found < last:
                        arena[first], arena[first + 1], arena[found] = other, arena[found], false
                        watches.push_pair(arena[first + 1], other, watch)
                        pool = watches.pool.at
                        continue
                if truth[other] < 0:
                    self.log.cause, consistent = CLAUSES - (watch >> 1), False
                elif not truth[other]:
                    self.assert_literal(other, watch >> 1)
                    self._hear_events()
            pool[kept], pool[kept + 1] = other, watch
            kept += 2
        watches.size[false] = kept - start
        self._visits += work
        return consistent

    def note_use(self, address: int) -> None:
        self.arena.at[address + IDLE] = 0

    def drop_from(self, address: int) -> int:
        """Removes the learnt clauses from that address on. None may be the cause of an event."""
        arena, watches, end = self.arena.at, self._watches, self.arena.size
        self.arena.size = clause = address
        while clause < end:
            for side in range(2 if arena[clause + LENGTH] > 1 else 0):  # a unit has no watch
                literal = arena[clause + LITERALS + side]
                pool, start = watches.pool.at, watches.start[literal]
                last = start + watches.size[literal] - 2
                i = last
                while pool[i + 1] >> 1 != clause:
                    i -= 2
                pool[i], pool[i + 1] = pool[last], pool[last + 1]
                watches.size[literal] -= 2
            clause += LITERALS + arena[clause + LENGTH]
        return 0

    def reduce(self) -> int:
        """Drops the worse half of the learnt clauses that may go, and all that the root decides.

        Call it at the fixpoint of level 0.
        """
        threshold = self._median_rank()
        arena, truth, end = self.arena.at, self.atoms.truth.at, self.arena.size
        is_used = IntList()
        is_used.resize(self.atoms.values.size)
        for literal in range(self._watches.count):
            self._watches.size[literal] = 0
        clause = kept = 0
        while clause < end:
            following = clause + LITERALS + arena[clause + LENGTH]
            lbd, idle = arena[clause + LBD], arena[clause + IDLE]
            is_needed, top = self._rank(clause) < threshold, kept + LITERALS
            for i in range(clause + LITERALS, following):
                is_needed = is_needed and truth[arena[i]] <= 0
            if is_needed:
                for i in range(clause + LITERALS, following):
                    if not truth[arena[i]]:
                        is_used.at[arena[i] >> 2] = True
                        arena[top] = arena[i]
                        top += 1
                arena[kept + LENGTH] = top - kept - LITERALS
                arena[kept + LBD], arena[kept + IDLE] = lbd, idle + 1
                self._watch(kept)
                kept = top
            clause = following
        self.arena.size = kept
        self.atoms.drop_unused(is_used)
        return self.deadline.spend(2 * end + self._watches.count + self.store.count)

    def _rank(self, clause: int) -> int:
        """0 for a clause that stays. Among the others, the lower the better, up to 1023."""
        arena = self.arena.at
        lbd, idle = arena[clause + LBD], arena[clause + IDLE]
        if lbd <= self._glue or (lbd <= self._good_lbd and idle <= 1):
            return 0
        return min(lbd + 8 * idle + (arena[clause + LENGTH] >> 4), 1023)

    def _median_rank(self) -> int:
        self._glue, self._good_lbd = parameters.LCG_GLUE_LBD, parameters.LCG_GOOD_LBD
        counts, clause, total = IntList(), 0, 0
        counts.resize(1024)
        while clause < self.arena.size:
            rank = self._rank(clause)
            counts.at[rank] += 1
            total += rank > 0
            clause += LITERALS + self.arena.at[clause + LENGTH]
        rank = better = 0
        while 2 * better < total:
            rank += 1
            better += counts.at[rank]
        return max(rank, 1)


def make_true(store: Store, x: int, kind: int, value: int) -> bool:
    """Narrows the store by a literal, as one step. Returns False if the literal is false."""
    if kind == GE:
        return store.set_min(x, value)
    if kind == LE:
        return store.set_max(x, value)
    if kind != EQ:
        return store.remove(x, value)
    store.log.is_assignment = True
    consistent = store.assign(x, value)
    store.log.is_assignment = False
    return consistent


def truth_of(store: Store, x: int, kind: int, value: int) -> int:
    """1, -1, or 0 if the literal is undecided."""
    if kind == GE:
        return (store.min[x] >= value) - (store.max[x] < value)
    if kind == LE:
        return (store.max[x] <= value) - (store.min[x] > value)
    equal = (1 if store.size[x] == 1 else 0) if store.contains(x, value) else -1
    return equal if kind == EQ else -equal


def negated_value(kind: int, value: int) -> int:
    """The value of a literal's negation, whose kind is `kind ^ 1`."""
    return value + (kind == LE) - (kind == GE)

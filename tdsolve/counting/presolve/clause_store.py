"""Clauses that presolve can add, shorten and remove; with unit propagation and subsumption."""

from __future__ import annotations

import cython

from tdsolve._native.deadline import Deadline
from tdsolve.counting.formula import Formula

if not cython.compiled:
    from tdsolve._native.arrays import IntList, Memory, WordList
    from tdsolve._native.bits import Ints, bit
    from tdsolve._native.lists import IntLists


class ClauseStore(Memory):
    """The clauses of a formula, with the `occurrences` of each literal.

    Clause c is the `size[c]` items of `literals` from `start[c]` on. A removed one has the size 0,
    and stays in the lists of occurrences until `count` meets it. `result` has no clauses, and
    keeps track of the shown variables, the weights and the factor.
    """

    def __init__(self, formula: Formula, deadline: Deadline) -> None:
        source = cython.declare(Formula, formula)
        self.result: Formula = source.without_clauses()
        self.deadline = deadline
        self.literals, self.start, self.size = IntList(), IntList(), IntList()
        self._signature = WordList()  # a bit for each variable of a clause, modulo 64
        self._units, self._candidates = IntList(), IntList()
        self.occurrences = IntLists(2 * source.n)
        self.has_changed = self.ints(source.n)  # whether elimination should look at it again
        self._has_new_clause = self.ints(source.n)  # the same for subsumption
        self._is_marked, self._is_true = self.ints(2 * source.n), self.ints(2 * source.n)
        for clause in range(source.count):
            self.add(source.literals.at, source.start.at[clause], source.length(clause))
        self.propagate()

    def add(self, literals: Ints, start: int, size: int) -> int:
        clause = self.size.size
        self.start.push(self.literals.size)
        self.size.push(size)
        self._signature.push(0)
        for i in range(start, start + size):
            self.literals.push(literals[i])
            self.occurrences.push(literals[i], clause)
        return self._note_new(clause)

    def _note_new(self, clause: int) -> int:
        signature, start = 0, self.start.at[clause]
        for i in range(start, start + self.size.at[clause]):
            variable = self.literals.at[i] >> 1
            signature |= bit(variable)
            self.has_changed[variable] = self._has_new_clause[variable] = True
        self._signature.at[clause] = signature
        if self.size.at[clause] == 0:
            self.result.factor = 0
        elif self.size.at[clause] == 1:
            self._units.push(self.literals.at[start])
        return self.deadline.spend(6 + 3 * self.size.at[clause])

    def remove(self, clause: int) -> None:
        for i in range(self.start.at[clause], self.start.at[clause] + self.size.at[clause]):
            self.has_changed[self.literals.at[i] >> 1] = True
        self.size.at[clause] = 0

    def _shorten(self, clause: int, literal: int) -> int:
        """Takes a literal out of a clause, but not the clause out of its occurrences."""
        literals, i = self.literals.at, self.start.at[clause]
        while literals[i] != literal:
            i += 1
        self.size.at[clause] -= 1
        literals[i] = literals[self.start.at[clause] + self.size.at[clause]]
        self.has_changed[literal >> 1] = True
        return self._note_new(clause)

    def _strengthen(self, clause: int, literal: int) -> int:
        lists = self.occurrences
        pool, i = lists.pool.at, lists.start[literal]
        while pool[i] != clause:
            i += 1
        lists.size[literal] -= 1
        pool[i] = pool[lists.start[literal] + lists.size[literal]]
        self.deadline.spend((i - lists.start[literal]) >> 3)
        return self._shorten(clause, literal)

    def count(self, literal: int) -> int:
        """The number of clauses with a literal. Its list then holds no removed one."""
        pool, start = self.occurrences.pool.at, self.occurrences.start[literal]
        kept = 0
        for i in range(start, start + self.occurrences.size[literal]):
            if self.size.at[pool[i]]:
                pool[start + kept] = pool[i]
                kept += 1
        self.occurrences.size[literal] = kept
        return kept

    def _gather(self, literal: int) -> int:
        """Copies a literal's clauses to `_candidates`, where changes do not move them."""
        self._candidates.resize(self.count(literal))
        for i in range(self._candidates.size):
            self._candidates.at[i] = self.occurrences.pool.at[self.occurrences.start[literal] + i]
        return self.deadline.spend(4 + self._candidates.size)

    def propagate(self) -> int:
        """Removes the variables of the unit clauses."""
        while self._units.size:
            literal = self._units.pop()
            if self._is_true[literal] or self._is_true[literal ^ 1]:
                continue  # in the second case its clause has become empty
            self._is_true[literal] = True
            self.result.fix(literal)
            self._gather(literal)
            for i in range(self._candidates.size):
                self.remove(self._candidates.at[i])
            self._gather(literal ^ 1)
            self.occurrences.size[literal ^ 1] = 0
            for i in range(self._candidates.size):
                self._shorten(self._candidates.at[i], literal ^ 1)
        return 0

    # Subsumption

    def subsume(self, work_limit: int) -> int:
        """One pass of subsumption and self-subsuming resolution, near the clauses that are new."""
        is_near = IntList()
        is_near.resize(self.result.n)
        for variable in range(self.result.n):
            is_near.at[variable] = self._has_new_clause[variable]
            self._has_new_clause[variable] = False
        for literal in range(2 * self.result.n):
            if is_near.at[literal >> 1] and self.deadline.work < work_limit:
                self._subsume_by_binary_clauses(literal)
                self.propagate()
        for clause in range(self.size.size):
            if self.size.at[clause] > 2 and self.deadline.work < work_limit:
                start = self.start.at[clause]
                if is_near.at[self.literals.at[start] >> 1]:
                    self._subsume_by(clause)
                    self.propagate()
        return 0

    def _subsume_by_binary_clauses(self, literal: int) -> int:
        """Uses all those of a literal at once, so that a large at-most-one stays cheap."""
        self._gather(literal)
        literals, is_marked, partners = self.literals.at, self._is_marked, IntList()
        for i in range(self._candidates.size):
            clause = self._candidates.at[i]
            if self.size.at[clause] == 2:
                start = self.start.at[clause]
                other = literals[start] ^ literals[start + 1] ^ literal
                if is_marked[other]:
                    self.remove(clause)
                elif is_marked[other ^ 1]:
                    self._strengthen(clause, other)
                else:
                    is_marked[other] = True
                    partners.push(other)
        for i in range(self._candidates.size if partners.size else 0):
            clause = self._candidates.at[i]
            start, j = self.start.at[clause], self.size.at[clause]
            if j > 2:
                self.deadline.spend(j >> 1)
                while j > 0 and self.size.at[clause]:
                    j -= 1
                    if is_marked[literals[start + j]]:
                        self.remove(clause)
                    elif is_marked[literals[start + j] ^ 1]:
                        self._strengthen(clause, literals[start + j])
        for i in range(partners.size):
            is_marked[partners.at[i]] = False
        return self.deadline.spend(20 + 2 * self._candidates.size)

    def _subsume_by(self, clause: int) -> int:
        literals, is_marked, lengths = self.literals.at, self._is_marked, self.occurrences.size
        start, size = self.start.at[clause], self.size.at[clause]
        signature, rarest = self._signature.at[clause], literals[start]
        for i in range(start, start + size):
            literal = literals[i]
            is_marked[literal] = True
            if lengths[literal] + lengths[literal ^ 1] < lengths[rarest] + lengths[rarest ^ 1]:
                rarest = literal
        for sign in range(2):
            self._gather(rarest ^ sign)
            for i in range(self._candidates.size):
                other = self._candidates.at[i]
                length = self.size.at[other]
                if other == clause or length < size or signature & ~self._signature.at[other]:
                    continue
                shared, opposite = 0, -1
                for j in range(self.start.at[other], self.start.at[other] + length):
                    shared += is_marked[literals[j]]
                    if is_marked[literals[j] ^ 1]:
                        opposite = literals[j]
                self.deadline.spend(length)
                if shared == size:
                    self.remove(other)
                elif shared == size - 1 and opposite >= 0:
                    self._strengthen(other, opposite)
        for i in range(start, start + size):
            is_marked[literals[i]] = False
        return 0

    def formula(self) -> Formula:
        """What is left, without the variables that are in no clause. It ends the store's use."""
        self.propagate()
        for clause in range(self.size.size):
            if self.size.at[clause]:
                for i in range(self.size.at[clause]):
                    self.result.put(self.literals.at[self.start.at[clause] + i])
                self.result.close()
        return self.result.compacted(self.deadline)

"""The measures of clauses, parity, lexicographic order and value precedence."""

from __future__ import annotations

from tdsolve.local_search.assignment import Assignment
from tdsolve.local_search.measures.base import Measure
from tdsolve.model.constraints.comparison import Precedence
from tdsolve.model.flat import FlatClause, LexLess, Parity, numbers_in


def measure_clause(state: Assignment, constraint: FlatClause) -> list[Measure]:
    return [ClauseMeasure(state, constraint)]


def measure_parity(state: Assignment, constraint: Parity) -> list[Measure]:
    return [ParityMeasure(state, constraint)]


def measure_lex(state: Assignment, constraint: LexLess) -> list[Measure]:
    return [LexMeasure(state, constraint)]


def measure_precedence(state: Assignment, constraint: Precedence) -> list[Measure]:
    return [PrecedenceMeasure(state, constraint)]


class ClauseMeasure(Measure):
    """1 for a clause with no true literal; under a false flag, the number of true literals.

    The flag is one more literal, which comes last.
    """

    def __init__(self, state: Assignment, clause: FlatClause) -> None:
        Measure.__init__(self, state, numbers_in(clause.all_terms()))
        self._count, self._has_flag = len(clause.terms), clause.flag is not None
        self._defines_flag, self._true_cell = False, self.state.new_cells(1)
        sets = []  # for each literal, the values that make it false and those that make it true
        for x, members in zip(self.variables, (*clause.members, clause.truth), strict=False):
            domain = self.state.domains[x]
            key = "literal", domain, members
            if key not in self.state.shared:
                sides = domain - members, domain & members
                self.state.shared[key] = [self.state.sets.number(side) for side in sides]
            sets += self.state.shared[key]
        self._sets = self.ints_of(sets)

    def results(self) -> list[int]:
        if not self._has_flag:
            return []
        if_false, if_true = self._sets[2 * self._count], self._sets[2 * self._count + 1]
        is_function = self.state.sets.size(if_false) == self.state.sets.size(if_true) == 1
        return [self._count] if is_function else []

    def define(self, position: int) -> None:
        self._defines_flag = True

    def _is_true(self, position: int) -> bool:
        value = self.state.cells[self.scope[position]]
        return self.state.sets.has(self._sets[2 * position + 1], value)

    def reset(self) -> int:
        self.state.cells[self._true_cell] = 0
        for i in range(self._count):
            self.state.cells[self._true_cell] += self._is_true(i)
        return 0

    def notice(self, position: int, old: int, new: int) -> int:
        members = self._sets[2 * position + 1]
        is_true = self.state.sets.has(members, new)
        if is_true == self.state.sets.has(members, old):
            return False
        if position == self._count:
            return True
        before = self.state.cells[self._true_cell]
        after = before + (1 if is_true else -1)
        self.state.write(self._true_cell, after)
        return before == 0 or after == 0 or (self._has_flag and not self._defines_flag)

    def evaluate(self) -> int:
        true = self.state.cells[self._true_cell]
        if self._defines_flag:
            side = self._sets[2 * self._count + min(true, 1)]
            self.state.assign(self.scope[self._count], self.state.sets.value_at(side, 0))
            return 0
        if self._has_flag and not self._is_true(self._count):
            return true
        return 0 if true else 1

    def repair(self) -> int:
        if not self._has_flag:
            return self._make(True)
        if self.state.random.below(2) and self._flip(self._count):
            return True
        return self._make(self._is_true(self._count))

    def steer(self, x: int, target: int) -> int:
        return self._make(self.state.sets.has(self._sets[2 * self._count + 1], target))

    def _make(self, truth: bool) -> int:
        position = self.pick(self._count, truth)
        return position >= 0 and self._flip(position)

    def is_candidate(self, position: int, key: int) -> bool:
        return self.state.is_free(self.scope[position]) and self._is_true(position) != key

    def _flip(self, position: int) -> int:
        state, x = self.state, self.scope[position]
        side = self._sets[2 * position + (0 if self._is_true(position) else 1)]
        if state.sets.size(side) == 0:
            return False
        if state.random.below(2):
            return state.suggest(x, state.sets.nearest(side, state.cells[x]))
        return state.suggest(x, state.draw(side))


class ParityMeasure(Measure):
    """1 if the number of ones has the wrong parity. It can define any of its terms."""

    def __init__(self, state: Assignment, constraint: Parity) -> None:
        Measure.__init__(self, state, numbers_in(constraint.terms))
        self._odd, self._output = int(constraint.odd), -1

    def can_define(self, position: int) -> bool:
        return True

    def define(self, position: int) -> None:
        self._output = self.scope[position]

    def evaluate(self) -> int:
        cells, wrong = self.state.cells, self._odd
        for i in range(self.arity):
            wrong ^= cells[self.scope[i]]
        self.state.work += self.arity >> 2
        if wrong and self._output >= 0:
            self.state.assign(self._output, 1 - cells[self._output])
            return 0
        return wrong


class LexMeasure(Measure):
    """1 if the first list does not come before the second."""

    def __init__(self, state: Assignment, constraint: LexLess) -> None:
        Measure.__init__(self, state, numbers_in(constraint.first + constraint.second))
        self._length, self._strict = len(constraint.first), constraint.strict

    def _first_difference(self) -> int:
        cells = self.state.cells
        for i in range(self._length):
            self.state.work += 1
            if cells[self.scope[i]] != cells[self.scope[self._length + i]]:
                return i
        return self._length

    def evaluate(self) -> int:
        i, cells = self._first_difference(), self.state.cells
        if i == self._length:
            return self._strict
        return cells[self.scope[i]] > cells[self.scope[self._length + i]]

    def repair(self) -> int:
        state = self.state
        if self._length == 0:
            return False
        i = state.random.below(min(self._first_difference() + 1, self._length))
        x, y = self.scope[i], self.scope[self._length + i]
        gap = state.cells[x] - state.cells[y] + state.random.below(2)
        if state.random.below(2):
            return state.suggest_shift(x, -max(gap, 1))
        return state.suggest_shift(y, max(gap, 1))


class PrecedenceMeasure(Measure):
    """The number of terms whose value comes too early, and of the values that must but do not."""

    def __init__(self, state: Assignment, constraint: Precedence) -> None:
        Measure.__init__(self, state, numbers_in(constraint.terms))
        self._values, self._count = self.longs_of(constraint.values), len(constraint.values)
        self._covered = constraint.covered
        self._culprit = self._expected = 0  # the first early term, and the values before it

    def evaluate(self) -> int:
        seen, early = 0, 0
        self._culprit = -1
        for i in range(self.arity):
            if seen == self._count:
                break
            value = self.state.cells[self.scope[i]]
            self.state.work += 1 + ((self._count - seen) >> 2)
            if value == self._values[seen]:
                seen += 1
                continue
            for later in range(seen + 1, self._count):
                if value == self._values[later]:
                    early += 1
                    if self._culprit < 0:
                        self._culprit, self._expected = i, seen
        return early + (self._count - seen if self._covered else 0)

    def repair(self) -> int:
        self.evaluate()
        if self._culprit < 0:
            return Measure.repair(self)
        state = self.state
        if state.random.below(2):
            earlier = self.scope[state.random.below(self._culprit + 1)]
            return state.suggest(earlier, self._values[self._expected])
        allowed = self._values[state.random.below(self._expected + 1)]
        return state.suggest(self.scope[self._culprit], allowed)

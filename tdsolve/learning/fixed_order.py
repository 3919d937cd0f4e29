"""Branching as a model's search annotations say: phase by phase, with each one's selectors."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

import cython

from tdsolve._native.rng import Rng
from tdsolve.learning.search import Guide, LearningSearch
from tdsolve.model.annotations import VALUE_SELECTORS, VARIABLE_SELECTORS, SearchPhase

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import GE, LE

    INPUT_ORDER, FIRST_FAIL, ANTI_FIRST_FAIL, SMALLEST, LARGEST = range(5)
    OCCURRENCE, MOST_CONSTRAINED, MAX_REGRET = range(5, 8)
    MIN, MAX, MIDDLE, MEDIAN, RANDOM, SPLIT, REVERSE_SPLIT, NOT_MIN, NOT_MAX = range(9)


class FixedOrder(Guide):
    """Decides the variables of the first phase that has an open one. Ties go to the earliest.

    It leaves the variables of no phase to the search. A choice takes time linear in the length of
    the phase, or under `input_order` constant time, amortised over a branch.
    """

    def __init__(
        self, search: LearningSearch, phases: Sequence[SearchPhase], degrees: list[int], seed: int
    ) -> None:
        self._store, self._branching = search.store, search.branching
        self._deadline = search.deadline
        self._rng = Rng(seed)
        self._degrees = self.ints_of(degrees)
        variables = [x for phase in phases for x in phase.variables]
        self._variables, self._count = self.ints_of(variables), len(variables)
        self._phase_of = self.ints_of([i for i, p in enumerate(phases) for _ in p.variables])
        self._ends = self.ints_of(list(accumulate([len(phase.variables) for phase in phases])))
        by_variable = [VARIABLE_SELECTORS.index(phase.variable_selector) for phase in phases]
        self._variable_selectors = self.ints_of(by_variable)
        by_value = [VALUE_SELECTORS.index(phase.value_selector) for phase in phases]
        self._value_selectors = self.ints_of(by_value)
        self._first_open = self._store.new_trailed(1)  # a position; all before it are fixed
        self._aimed, self._aim = -1, 0  # an interval takes an inner value in two decisions

    def choose(self) -> bool:
        store, x = self._store, self._aimed
        self._aimed = -1
        if x >= 0 and store.min[x] < store.max[x] == self._aim:
            return self._branching.suggest(x, GE, self._aim)
        before = store.trailed.at[self._first_open]
        first = before
        while first < self._count and store.size[self._variables[first]] == 1:
            first += 1
        if first > before:
            store.set_trailed(self._first_open, first)
            self._deadline.spend(first - before)
        if first == self._count:
            return False
        phase = self._phase_of[first]
        x = self._best(first, self._ends[phase], self._variable_selectors[phase])
        return self._branch(x, self._value_selectors[phase])

    def _best(self, first: int, end: int, selector: int) -> int:
        best = self._variables[first]
        if selector == INPUT_ORDER:
            return best
        self._deadline.spend(end - first)
        for position in range(first + 1, end):
            x = self._variables[position]
            if self._store.size[x] > 1 and self._is_better(x, best, selector):
                best = x
        return best

    def _is_better(self, x: int, y: int, selector: int) -> bool:
        store = self._store
        if selector == FIRST_FAIL or (
            selector == MOST_CONSTRAINED and store.size[x] != store.size[y]
        ):
            return store.size[x] < store.size[y]
        if selector == ANTI_FIRST_FAIL:
            return store.size[x] > store.size[y]
        if selector == SMALLEST:
            return store.min[x] < store.min[y]
        if selector == LARGEST:
            return store.max[x] > store.max[y]
        if selector == OCCURRENCE or selector == MOST_CONSTRAINED:
            return self._degrees[x] > self._degrees[y]
        if selector == MAX_REGRET:
            return self._regret(x) > self._regret(y)
        # dom_w_deg: a variable's activity in conflicts stands for its weighted degree.
        activity = self._branching._open.activity
        return store.size[x] * (1 + activity[y]) < store.size[y] * (1 + activity[x])

    def _regret(self, x: int) -> int:
        return self._store.next_value(x, self._store.min[x]) - self._store.min[x]

    def _branch(self, x: int, selector: int) -> bool:
        store, branching = self._store, self._branching
        low, high = store.min[x], store.max[x]
        middle = low + (high - low) // 2
        if selector == MIN or selector == SPLIT or selector == NOT_MAX:
            bound = low if selector == MIN else middle if selector == SPLIT else high - 1
            return branching.suggest(x, LE, store.previous_value(x, bound + 1))
        if selector == MAX or selector == REVERSE_SPLIT or selector == NOT_MIN:
            bound = high - 1 if selector == MAX else middle if selector == REVERSE_SPLIT else low
            return branching.suggest(x, GE, store.next_value(x, bound))
        if selector == MIDDLE:
            below, above = store.previous_value(x, middle + 1), store.next_value(x, middle)
            value = below if below - low >= high - above else above
        else:
            rank = (
                (store.size[x] - 1) // 2 if selector == MEDIAN else self._rng.below(store.size[x])
            )
            value = self._value_at(x, rank)
        self._aimed, self._aim = x, value
        return branching.suggest_value(x, value)

    def _value_at(self, x: int, rank: int) -> int:
        """The value that has that many below it."""
        store = self._store
        value = store.min[x]
        if store.max[x] - value + 1 == store.size[x]:
            return value + rank
        self._deadline.spend(rank)
        for _ in range(rank):
            value = store.next_value(x, value)
        return value

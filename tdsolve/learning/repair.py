"""A short learning search within a neighbourhood of a solution."""

from __future__ import annotations

from collections.abc import Iterable

import cython

from tdsolve.learning.clause_database import make_true, truth_of
from tdsolve.learning.search import LearningSearch

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import DECISION, EQ, GE, LE
    from tdsolve.learning.search import REFUTED, SOLUTION


class Repair:
    """Searches under some literals that it treats as the root, and then forgets what it learnt.

    Those literals appear in no explanation, so the clauses are short, and hold only within the
    neighbourhood. Activities and phases carry over from one attempt to the next.
    """

    def __init__(self, search: LearningSearch) -> None:
        """The search has no assumptions."""
        self.search = search
        self.solution: list[int] = []
        self._first_learnt = 0  # the address of the first clause of this neighbourhood
        self.refused = 0  # how many literals the last attempt could not keep

    def attempt(self, kept: Iterable[tuple[int, int, int]], conflicts: int, work: int) -> int:
        """Keeps each literal in turn, unless propagation refuses it, and searches what is left.

        Returns SOLUTION with the values in `solution`, REFUTED if the neighbourhood has none, or
        PAUSED past the conflicts or the work. EQ may be used on any domain.
        """
        if not self.enter():
            return REFUTED
        self.keep(kept)
        state = self.explore(conflicts, work)
        self.leave()
        return state

    def enter(self) -> bool:
        """Starts a neighbourhood, unless the model is refuted. `leave` must end it."""
        self.refused = 0
        if not self.search.return_to_root():
            return False
        self._first_learnt = self.search.clauses.arena.size
        return True

    def keep(self, kept: Iterable[tuple[int, int, int]]) -> bool:
        """Narrows the neighbourhood by these literals. Returns whether it could keep them all."""
        search, refused = self.search, self.refused
        search.backjump(search.log.root_level)
        search.log.root_level = 1 << 30
        literals = list(kept)
        # One propagation for many literals is far cheaper, and refusals come mostly near the end.
        first, batch = 0, len(literals) >> 1
        while first < len(literals):
            batch = max(1, min(batch, (len(literals) - first) >> 1))
            if self._keep_all(literals, first, first + batch):
                first, batch = first + batch, batch + 1 + (batch >> 1)
            elif batch == 1:
                first, self.refused = first + 1, self.refused + 1
            else:
                batch >>= 2
        search.open_level()  # so that what is learnt never reaches level 0
        search.log.root_level = search.store.level
        return self.refused == refused

    def explore(self, conflicts: int, work: int) -> int:
        """Searches on, after `keep`. It returns as `attempt` does; after REFUTED, only `leave`."""
        search = self.search
        search.max_backtracks = search.backtracks + conflicts
        state = search.run(work)
        if state == SOLUTION:
            self.solution = search.values()
        return state

    def leave(self) -> int:
        search = self.search
        search.backjump(0)
        search.clauses.drop_from(self._first_learnt)
        search.log.root_level, search.max_backtracks = 0, 1 << 62
        return 0

    def _keep_all(self, literals: list[tuple[int, int, int]], first: int, end: int) -> bool:
        """Makes those literals true on one new level, or if that fails, changes nothing."""
        search = self.search
        if end == first + 1:
            x, kind, value = literals[first]
            if truth := truth_of(search.store, x, kind, value):
                return truth > 0
        search.open_level()
        search.log.cause = DECISION
        is_consistent = True
        for i in range(first, end):
            x, kind, value = literals[i]
            if kind == EQ and search.store.is_interval(x):
                is_consistent = self._impose(x, LE, value) and self._impose(x, GE, value)
            else:
                is_consistent = self._impose(x, kind, value)
            if not is_consistent:
                search.store.forget_changes()
                break
        search.deadline.spend(20 * (end - first + 1))
        if is_consistent and search.engine.propagate():
            return True
        search.backjump(search.store.level - 1)
        return False

    def _impose(self, x: int, kind: int, value: int) -> bool:
        truth = truth_of(self.search.store, x, kind, value)
        return truth > 0 if truth else make_true(self.search.store, x, kind, value)

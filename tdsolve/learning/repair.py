"""A short learning search within a neighbourhood of a solution."""

from __future__ import annotations

from collections.abc import Iterable

import cython

from tdsolve.learning.clause_database import truth_of
from tdsolve.learning.search import LearningSearch

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import EQ, GE, LE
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
        self.refused = 0  # how many literals the last attempt could not keep

    def attempt(self, kept: Iterable[tuple[int, int, int]], conflicts: int, work: int) -> int:
        """Keeps each literal in turn, unless propagation refuses it, and searches what is left.

        Returns SOLUTION with the values in `solution`, REFUTED if the neighbourhood has none, or
        PAUSED past the conflicts or the work. EQ may be used on any domain.
        """
        search = self.search
        state, self.refused = REFUTED, 0
        if not search.return_to_root():
            return state
        first_learnt = search.clauses.arena.size
        search.log.root_level = 1 << 30
        for x, kind, value in kept:
            if kind == EQ and search.store.is_interval(x):
                is_kept = search.store.contains(x, value) and self._keep(x, LE, value)
                self.refused += not (is_kept and self._keep(x, GE, value))
            else:
                self.refused += not self._keep(x, kind, value)
        search.open_level()  # so that what is learnt never reaches level 0
        search.log.root_level = search.store.level
        search.max_backtracks = search.backtracks + conflicts
        state = search.run(work)
        if state == SOLUTION:
            self.solution = search.values()
        search.backjump(0)
        search.clauses.drop_from(first_learnt)
        search.log.root_level, search.max_backtracks = 0, 1 << 62
        return state

    def _keep(self, x: int, kind: int, value: int) -> bool:
        search = self.search
        truth = truth_of(search.store, x, kind, value)
        if truth:
            return truth > 0
        search.decide(x, kind, value)
        if search.engine.propagate():
            return True
        search.backjump(search.store.level - 1)
        return False

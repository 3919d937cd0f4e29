"""A short search with some values kept, which completes a hint or a schedule."""

from __future__ import annotations

import cython

from tdsolve.btd.satisfaction import SatisfactionSearch

if not cython.compiled:
    from tdsolve.btd.search import BRANCH, FINISHED, PAUSED, SOLUTION


class NeighbourhoodSearch(SatisfactionSearch):
    """A search with some variables fixed as in a solution, and a limit on its conflicts.

    It runs on one cluster, so that no record outlives the values that were fixed.
    """

    def attempt(self, kept: list[int], values: list[int], conflicts: int) -> int:
        """Keeps the value of each of those variables in turn, unless propagation refuses it.

        Returns SOLUTION, FINISHED if the neighbourhood has none, or PAUSED past the conflicts.
        """
        store = self.store
        for x in kept:
            if store.size[x] > 1 and store.contains(x, values[x]):
                store.push()
                if not (store.assign(x, values[x]) and self.engine.propagate()):
                    store.undo_to(store.level - 1)
        self._give_up_at = self.backtracks + conflicts
        self.pause_at = 1 << 62
        self.state = self.enter(0)
        state = self.loop()
        self.depth, self.decisions.size = -1, 0
        store.undo_to(0)
        return SOLUTION if state == FINISHED and self.found else state

    def before_branch(self) -> int:
        return PAUSED if self.backtracks >= self._give_up_at else BRANCH

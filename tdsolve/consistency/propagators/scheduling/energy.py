"""The redundant propagator that checks the energy of `cumulative`."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.engine.store import Store
from tdsolve.consistency.propagators.scheduling.energy_windows import EnergyWindows
from tdsolve.consistency.propagators.scheduling.profile import Profile
from tdsolve.consistency.propagators.scheduling.tasks import Backoff

if not cython.compiled:
    from tdsolve.consistency.engine.propagator import COSTLY
    from tdsolve.consistency.engine.store import BOUNDS


class EnergyCheck(BasePropagator):
    """Raises the limit until no window of `EnergyWindows` is overloaded, or else fails."""

    def __init__(
        self, store: Store, origins: list[int], lengths: list[int], heights: list[int], limit: int
    ) -> None:
        BasePropagator.__init__(self, store, [*origins, *lengths, *heights, limit], BOUNDS, COSTLY)
        self.windows, self.limit = EnergyWindows(Profile(origins, lengths, heights)), limit
        self.cost = len(origins) * (12 + len(origins).bit_length())
        self.advised = True  # so that the engine charges little for a run that is skipped
        self.backoff = Backoff()

    def propagate(self) -> bool:
        store, windows = self.store, self.windows
        if store.level > 1 and self.backoff.skips():
            return True
        self.deadline.spend(self.cost)
        windows.profile.build(store.min, store.max)
        if not store.set_min(self.limit, windows.profile.peak):
            return False
        limit = store.min[self.limit]
        if not windows.find_overload(store.min, store.max, limit):
            return True
        self.backoff.reward()
        return store.set_min(
            self.limit, limit + (windows.excess - 1) // (windows.end - windows.start) + 1
        )

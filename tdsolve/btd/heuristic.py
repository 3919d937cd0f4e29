"""dom/wdeg (Boussemart et al., 2004), which is also the base class of the other heuristics."""

from __future__ import annotations

import cython

from tdsolve._native.arrays import Memory
from tdsolve._native.rng import Rng
from tdsolve.consistency.engine import Engine
from tdsolve.consistency.propagator import Propagator
from tdsolve.model.model import Model

if not cython.compiled:
    from tdsolve._native.bits import Ints


class Heuristic(Memory):
    """Chooses the variable with the fewest values for the weight of its constraints.

    A subclass overrides `choose` and `value_for`, and listens through `decided`, `conflict` and
    `restart`. It leaves the weights running, since search roots and merges its tree by them.
    `heat` is the part of a variable's `weight` that comes from conflicts.
    """

    def __init__(self, engine: Engine, model: Model, seed: int) -> None:
        """`model` is the flat model that the engine was built from."""
        self.engine = engine
        self.store = self.engine.store
        self.rng = Rng(seed)
        self.last_conflict = True
        self.bump = self.growth = 1.0
        self.weight = self.reals(self.store.count)
        self.heat = self.reals(self.store.count)
        self.binary_weight = self.reals(self.engine.binary.count, 1.0)
        self.preferred = self.longs(self.store.count)
        self.prefers = self.ints(self.store.count)
        self.descending = self.ints(self.store.count)
        self._count_degrees()
        import os

        self.mode = int(os.environ.get("H", 0))
        self.growth = float(os.environ.get("G", 1))
        self.last_conflict = bool(int(os.environ.get("LC", 1)))

    def _count_degrees(self) -> int:
        binary = self.engine.binary
        for x in range(self.store.count):
            self.weight[x] = 1e-6 + binary.first_arc[x + 1] - binary.first_arc[x]
        for propagator in self.engine.propagators:
            for place in range(propagator.arity):
                self.weight[propagator.scope[place]] += 1.0
        return 0

    def choose(self, variables: Ints, begin: int, end: int) -> int:
        """One of `variables[begin:end]`, which are not fixed, and at least one."""
        size = self.store.size
        best, best_weight, best_size = variables[begin], -1.0, 1.0
        for i in range(begin, end):
            x = variables[i]
            if self.weight[x] * best_size < best_weight * size[x]:
                continue
            weight = self.live_weight(x) if self.mode & 1 else self.weight[x]
            lead = weight * best_size - best_weight * size[x]
            if lead > 0 or (lead == 0 and x < best):
                best, best_weight, best_size = x, weight, 1.0 * size[x]
        return best

    def live_weight(self, x: int) -> float:
        """The weight without the binary constraints whose other variable is fixed."""
        binary, weight = self.engine.binary, self.weight[x]
        for arc in range(binary.first_arc[x], binary.first_arc[x + 1]):
            fixed = self.store.size[binary.arcs[4 * arc]] == 1
            weight -= fixed * self.binary_weight[binary.constraint_of[arc]]
        return weight

    def value_for(self, x: int) -> int:
        """A value of x to try first. Last-conflict may ask for another x than `choose` gave."""
        if self.prefers[x] and self.store.contains(x, self.preferred[x]):
            return self.preferred[x]
        return self.store.high[x] if self.descending[x] else self.store.low[x]

    def prefer(self, x: int, value: int) -> int:
        self.preferred[x] = value
        self.prefers[x] = True
        return 0

    def heats(self) -> list[float]:
        return [self.heat[x] for x in range(self.store.count)]

    def price(self, x: int, coefficient: int) -> None:
        """Hears that x has this coefficient in the cost."""
        self.descending[x] = coefficient < 0

    def decided(self, x: int, value: int, consistent: bool) -> int:
        """Hears of a decision on x, once it is propagated."""
        return 0

    def conflict(self) -> int:
        """Hears of a failure, while the store is as the failure left it."""
        culprit, binary = self.engine.culprit, self.engine.binary
        if culprit >= binary.count:
            self._blame_scope(self.engine.propagators[culprit - binary.count])
        elif culprit >= 0:
            self.binary_weight[culprit] += self.bump
            self.blame(binary.ends.at[2 * culprit], 1.0)
            self.blame(binary.ends.at[2 * culprit + 1], 1.0)
        self.bump *= self.growth
        if self.bump > 1e30:
            self._rescale()
        return 0

    def blame(self, x: int, share: float) -> None:
        self.weight[x] += share * self.bump
        self.heat[x] += share * self.bump

    def _blame_scope(self, propagator: Propagator) -> None:
        """The variables that were open before this level share the blame."""
        store, suspects = self.store, 0
        for place in range(propagator.arity):
            x = propagator.scope[place]
            suspects += store.size[x] > 1 or store.fixed_at[x] == store.level
        share = 2.0 / max(suspects, 2)
        for place in range(propagator.arity):
            x = propagator.scope[place]
            if store.size[x] > 1 or store.fixed_at[x] == store.level:
                self.blame(x, share)

    def _rescale(self) -> None:
        for x in range(self.store.count):
            self.weight[x] = max(self.weight[x] * 1e-30, 1e-200)
            self.heat[x] *= 1e-30
        for constraint in range(self.engine.binary.count):
            self.binary_weight[constraint] *= 1e-30
        self.bump *= 1e-30

    def restart(self) -> int:
        """Hears that search is back at level 0."""
        return 0

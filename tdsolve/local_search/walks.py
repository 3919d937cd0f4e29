"""Two walks through assignments: by constraint weighting, and by simulated annealing."""

from __future__ import annotations

from collections.abc import Sequence

import cython

from tdsolve import parameters
from tdsolve._native.arrays import LongList, Memory
from tdsolve.local_search.moves import Mover

if not cython.compiled:
    from math import exp, log

    from tdsolve.local_search.rearrangements import REARRANGEMENTS

    REASSIGN, REPAIR, CHEAPEN, KINDS = range(REARRANGEMENTS, REARRANGEMENTS + 4)


class Walk(Memory):
    """A local search with its own weights on the measures. Several can take turns on a network."""

    def __init__(self, mover: Mover) -> None:
        self.mover = mover
        self.network, self.state = self.mover.network, self.mover.state
        self.weights, self.units = self.reals(self.network.count), self.reals(self.network.count)
        for m in range(self.network.count):
            self.units[m] = 1 / self.network.measures[m].scale
        self._found, self._has_found = self.longs(self.state.count), False
        self._bound, self._is_bounded = 0, False  # a solution must cost less
        self.steps = 0

    def start(self, values: Sequence[int] | None) -> None:
        """Takes over the network with fresh weights, and goes to these values if there are any."""
        for m in range(self.network.count):
            self.weights[m] = self.units[m]
        self.network.weights = self.weights
        self.state.step += 1 << 20  # nothing stays tabu
        if values is not None:
            self.network.move_to(values)

    def run(self, upper_bound: int | None, work: int) -> list[int] | None:
        """Walks for that much work. Returns the best solution that it met below the bound.

        With no objective, it stops at the first solution.
        """
        end = self.state.deadline.work + work
        self._has_found = False
        self._bound, self._is_bounded = upper_bound or 0, upper_bound is not None
        self.tighten()
        while self.state.deadline.work < end:
            if self.network.violated.size == 0:
                self._note_solution()
                if self.network.count == self.network.constraints:
                    break
            self.steps += 1
            self.state.step += 1
            self.step()
        return [self._found[x] for x in range(self.state.count)] if self._has_found else None

    def _note_solution(self) -> int:
        cost = self.network.cost()
        if not self._is_bounded or cost < self._bound:
            self._bound, self._is_bounded, self._has_found = cost, True, True
            for x in range(self.state.count):
                self._found[x] = self.state.cells[x]
            self.state.work += self.state.count >> 3
            self.tighten()
        return 0

    def tighten(self) -> int:
        """Takes note of a new bound."""
        return 0

    def step(self) -> int:
        raise NotImplementedError


class WeightingWalk(Walk):
    """Constraint weighting (Morris, 1993), as in Feasibility Jump (Luteberget and Sartor, 2023)
    and ViolationLS (Davies, Didier and Perron, 2024).

    A step tries some repairs of a random violated constraint, and makes the best. If none lowers
    the weighted violation, that constraint's weight rises. The variables that have
    changed are tabu for a few steps. That the cost is below the bound is one more constraint.
    """

    def __init__(self, mover: Mover) -> None:
        Walk.__init__(self, mover)
        self._best = LongList()
        self._samples, self._tenure = parameters.WEIGHTING_SAMPLES, parameters.WEIGHTING_TENURE
        self._chain = parameters.LOCAL_CHAIN_STEPS
        self.noise = 0.0  # the chance of making the best repair though it is no gain

    def tighten(self) -> int:
        self.mover.cost_weight = 0.0
        return self.network.bound_cost(self._bound - 1 if self._is_bounded else None)

    def _sample(self, m: int) -> int:
        """Leaves the best repair in `_best`. Returns whether it lowers the weighted violation."""
        mover, network, random = self.mover, self.network, self.state.random
        least = 0.0
        self._best.size = 0
        for _ in range(self._samples):
            mover.begin()
            if mover.repair(m):
                if random.below(4) == 0:
                    mover.mend(1 + random.below(self._chain))
                if self._best.size == 0 or network.penalty < least:
                    least, self._best.size = network.penalty, 0
                    for i in range(mover.log.size):
                        self._best.push(mover.log.at[i])
            network.undo()
        return least < -1e-9

    def step(self) -> int:
        state, network, random = self.state, self.network, self.state.random
        m = network.violated.at[random.below(network.violated.size)]
        if not self._sample(m):
            self.weights[m] += self.units[m]
            if random.fraction() >= self.noise:
                return 0
        for i in range(0, self._best.size, 2):
            x = self._best.at[i]
            state.assign(x, self._best.at[i + 1])
            state.write(state.count + x, state.step + 1 + random.below(self._tenure + 1))
        network.propagate()
        return network.commit()


class Annealing(Walk):
    """Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) on the cost plus the weighted
    violation. The caller sets the `temperature`, in units of cost.

    Weights rise while their constraints are violated, and all fall while none is, so the walk
    stays at the edge of the solutions. An *arm* is a kind of first change, with a chain of repairs
    or without. Arms share the work by how many of their moves were accepted for it.
    """

    def __init__(self, mover: Mover) -> None:
        Walk.__init__(self, mover)
        self.temperature = 1.0
        self._rises = self._rise_logarithms = 0.0
        self._chances = self.reals(2 * KINDS)  # cumulative
        self._gains, self._works = self.reals(2 * KINDS), self.reals(2 * KINDS, 1.0)
        self._tries = self.reals(2 * KINDS, 0.01)
        self._chain, self._floor = parameters.LOCAL_CHAIN_STEPS, parameters.LOCAL_EXPLORATION
        self._own_rise, self._common_rise, self._common_fall = parameters.LOCAL_WEIGHT_FACTORS
        self._share_work()

    def typical_rise(self) -> float:
        """The geometric mean of the cost that moves have added, accepted or not."""
        return exp(self._rise_logarithms / max(self._rises, 1.0))

    def price_violations(self, cost: float) -> None:
        """Sets what a typical violation is worth in cost, at the weights that it starts with."""
        self.mover.cost_weight = 1 / cost
        self.network.bound_cost(None)

    def _choose_arm(self) -> int:
        drawn, arm = self.state.random.fraction() * self._chances[2 * KINDS - 1], 0
        while arm < 2 * KINDS - 1 and self._chances[arm] <= drawn:
            arm += 1
        return arm

    def _start(self, kind: int) -> int:
        violated = self.network.violated
        if kind == REASSIGN:
            return self.mover.reassign()
        if kind == CHEAPEN:
            return self.mover.cheapen()
        if kind != REPAIR:
            return self.mover.rearrange(kind)
        if violated.size == 0:
            return False
        return self.mover.repair(violated.at[self.state.random.below(violated.size)])

    def step(self) -> int:
        mover, network, random = self.mover, self.network, self.state.random
        arm, work, is_accepted = self._choose_arm(), self.state.deadline.work, False
        mover.begin()
        if self._start(arm >> 1):
            allowed = -self.temperature * log(1.0 - random.fraction())
            rise = network.cost() - mover.first_cost
            if rise > 0:
                self._rises += 1
                self._rise_logarithms += log(rise)
            # Repairs seldom lower the cost, so they cannot save a move that costs too much.
            if arm & 1 and network.broken.size and (rise <= allowed or network.violated.size):
                mover.mend(1 + random.below(self._chain))
            change = mover.change()
            is_accepted = change <= allowed * mover.cost_weight
            if is_accepted and change != 0:
                self._gains[arm] += 1
        if is_accepted:
            network.commit()
        else:
            network.undo()
        self._works[arm] += self.state.deadline.work - work
        self._tries[arm] += 1
        if self.steps & 127 == 0:
            self._weigh()
        if self.steps & 4095 == 0:
            self._share_work()
        return 0

    def _weigh(self) -> int:
        """Adapts the weights. A change of all of them is the opposite change of the cost's."""
        violated = self.network.violated
        factor = self._common_rise if violated.size else self._common_fall
        self.mover.cost_weight = max(self.mover.cost_weight / factor, 1e-100)
        for i in range(violated.size):
            m = violated.at[i]
            self.weights[m] = min(self.weights[m] * self._own_rise, 1e100)
        if self.mover.cost_weight > 1e50:
            self.mover.cost_weight *= 1e-50
            for m in range(self.network.count):
                self.weights[m] = max(self.weights[m] * 1e-50, 1e-9 * self.units[m])
        return 0

    def _share_work(self) -> int:
        total, chance = 1e-100, 0.0
        for arm in range(2 * KINDS):
            total += self._gains[arm] / self._works[arm]
        for arm in range(2 * KINDS):
            share = self._gains[arm] / self._works[arm] / total + self._floor / (2 * KINDS)
            # A kind that fails at once would otherwise take most of the draws.
            chance += share / max(self._works[arm] / self._tries[arm], 100.0)
            self._chances[arm] = chance
            self._gains[arm] *= 0.9
            self._works[arm] = 0.9 * self._works[arm] + 1
            self._tries[arm] = 0.9 * self._tries[arm] + 0.01
        return 0

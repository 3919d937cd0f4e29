"""The moves of local search: a first change, and a chain of repairs of what that breaks."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate, chain
from random import Random

import cython

from tdsolve import parameters
from tdsolve._native.arrays import LongList, Memory
from tdsolve.local_search.lines import grids_of
from tdsolve.local_search.measures.arithmetic import LinearMeasure
from tdsolve.local_search.measures.base import Measure
from tdsolve.local_search.measures.connection import SubtourMeasure
from tdsolve.local_search.network import ViolationNetwork
from tdsolve.local_search.rearrangements import Rearranger
from tdsolve.model.model import Array

if not cython.compiled:
    from tdsolve.local_search.rearrangements import INSERT, REVERSE, SWAP

    # A variable's membership of a permutation: its line and place, and the numbers of the measure
    # that permutes it and of a circuit's SubtourMeasure, or -1.
    LINE, PLACE, MEASURE, SUBTOURS, MEMBERSHIP = range(5)


class Mover(Memory):
    """Makes moves on a network. After `begin`, one of four methods makes the first change, and
    returns whether it could. `mend` may add more. The caller then commits or undoes them all.

    A measure's suggestion for a defined variable is passed down its definition until it reaches a
    decision variable (Niemetz, Preiner and Biere, 2016). A variable of a permutation or a circuit
    takes its new value by a rearrangement that keeps that constraint.
    """

    def __init__(self, network: ViolationNetwork, arrays: Iterable[Array]) -> None:
        self.network = network
        self.state = self.network.state
        decisions, measures = self.network.decisions, self.network.measures
        self._decisions, self._decision_count = self.ints_of(decisions), len(decisions)
        grids = grids_of(arrays, decisions)
        lines, places = sum(map(len, grids)), sum(map(len, chain.from_iterable(grids)))
        permutations: list[list[int]] = []
        memberships: list[list[int]] = [[] for _ in range(self.state.count)]
        for m, measure in enumerate(measures):
            variables = measure.permuted()
            if variables and 2 * sum([x in network.definers for x in variables]) < len(variables):
                is_circuit = m + 1 < len(measures) and isinstance(measures[m + 1], SubtourMeasure)
                for place, x in enumerate(variables, places):
                    memberships[x] += lines, place, m, m + 1 if is_circuit else -1
                permutations.append(variables)
                lines, places = lines + 1, places + len(variables)
        self._first_membership = self.ints_of(list(accumulate(map(len, memberships), initial=0)))
        self._memberships = self.ints_of(list(chain.from_iterable(memberships)))
        self._rearranger = Rearranger(network, grids, permutations)
        self.log = LongList()  # the move so far, as pairs of a variable and a value
        self.cost_weight, self.first_cost = 0.0, 0
        self._move, self._shifted_in = 0, self.longs(self.state.count)
        self._direction, self._has_turned = 1, False  # of the shifts of quantities in this move
        self._max_shifts = parameters.LOCAL_CHAIN_SHIFTS
        self._has_quantities = False  # whether a repair has ever shifted one

    def first_values(self, random: Random) -> list[int]:
        """A start: each value closest to 0, but random unused values in a permutation."""
        state, values = self.state, [0] * self.state.count
        taken: set[tuple[int, int]] = set()  # the line of a permutation, and a value
        for x in sorted(range(state.count), key=lambda y: self.state.domains[y].size):
            values[x] = state.nearest(x, 0)
            first, end = self._first_membership[x], self._first_membership[x + 1]
            lines = [self._memberships[at + LINE] for at in range(first, end, MEMBERSHIP)]
            domain = state.domains[x]
            for _ in range(min(3 * domain.size, 100) if lines else 0):
                state.deadline.spend(300)
                values[x] = domain.at(random.randrange(domain.size))
                if taken.isdisjoint([(line, values[x]) for line in lines]):
                    break
            taken.update([(line, values[x]) for line in lines])
        return values

    def begin(self) -> int:
        self._move += 1
        self.log.size, self._has_turned = 0, False
        self._direction = 1 if self.state.random.below(4) else -1
        if self.cost_weight:
            self.first_cost = self.network.cost()
        self.state.work += 8
        return 0

    def change(self) -> float:
        """What the move so far adds to the weighted violation, and to the weighted cost."""
        if not self.cost_weight:
            return self.network.penalty
        return self.network.penalty + self.cost_weight * (self.network.cost() - self.first_cost)

    def _apply(self, locks: bool) -> int:
        """Makes the staged changes, if they are possible. Locked ones stay for the whole move."""
        state, staged = self.state, self._rearranger.staged
        if self._rearranger.is_refused or staged.size == 0:
            return False
        for i in range(0, staged.size, 2):
            x, value = staged.at[i], staged.at[i + 1]
            state.assign(x, value)
            if locks:
                state.write(state.count + x, state.step + 1)
            self.log.push(x)
            self.log.push(value)
        self.network.propagate()
        return True

    def _descend(self) -> int:
        """Turns the suggestion into one for a decision variable, if it can."""
        state = self.state
        while self.network.definer[state.suggested] >= 0:
            definer = self.network.measures[self.network.definer[state.suggested]]
            if not cython.cast(Measure, definer).steer(state.suggested, state.suggested_value):
                return False
        return True

    def _holder(self, line: int, value: int) -> int:
        """A place of the line with that value, or -1."""
        members, first = self._rearranger.members, self._rearranger.first_member[line]
        length = self._rearranger.first_member[line + 1] - first
        offset = self.state.random.below(length)
        self.state.work += length >> 2
        for _ in range(length):
            if self.state.cells[members[first + offset]] == value:
                return first + offset
            offset = offset + 1 if offset + 1 < length else 0
        return -1

    def _assign(self, x: int, value: int, locks: bool) -> int:
        network, rearranger, random = self.network, self._rearranger, self.state.random
        first, end = self._first_membership[x], self._first_membership[x + 1]
        rearranger.clear()
        if first < end:
            at = first + MEMBERSHIP * random.below((end - first) // MEMBERSHIP)
            line, place = self._memberships[at + LINE], self._memberships[at + PLACE]
            subtours = self._memberships[at + SUBTOURS]
            holds = network.violation(self._memberships[at + MEASURE]) == 0
            if holds and subtours >= 0 and network.violation(subtours) == 0:
                start = cython.cast(SubtourMeasure, network.measures[subtours]).start
                rearranger.relink(line, start, place - rearranger.first_member[line], value - start)
            elif holds or random.below(2):
                other = self._holder(line, value)
                choice = random.below(8) if subtours < 0 and self.log.size == 0 else 2
                if other >= 0:
                    kind = INSERT if choice == 0 else REVERSE if choice == 1 else SWAP
                    rearranger.within_line(kind, place, other)
            if self._apply(True):
                return True
            if rearranger.is_refused and random.below(4):
                return False
            rearranger.clear()
        rearranger.stage(x, value)
        return self._apply(locks)

    def _follow(self) -> int:
        """Makes the suggestion the first change."""
        state = self.state
        if not self._descend():
            return False
        if state.is_shift:
            self._direction = 1 if state.suggested_value > state.cells[state.suggested] else -1
        return self._assign(state.suggested, state.suggested_value, True)

    def reassign(self) -> int:
        """Gives a random decision variable a random value, or one close to its own."""
        state, random = self.state, self.state.random
        if self._decision_count == 0:
            return False
        x = self._decisions[random.below(self._decision_count)]
        if state.high[x] - state.low[x] > 8 and random.below(2):
            amount = 1 + random.below(1 + ((state.high[x] - state.low[x]) >> (2 + random.below(6))))
            return state.suggest_shift(x, amount if random.below(2) else -amount) and self._follow()
        return state.suggest_any(x) and self._follow()

    def repair(self, m: int) -> int:
        """Makes a change that a violated measure suggests."""
        return cython.cast(Measure, self.network.measures[m]).repair() and self._follow()

    def cheapen(self) -> int:
        """Makes a change that should lower a term of the cost."""
        terms = self.network.cost_terms
        if not terms:
            return False
        term = cython.cast(LinearMeasure, terms[self.state.random.below(len(terms))])
        return term.push(-1) and self._follow()

    def rearrange(self, kind: int) -> int:
        """Makes a random change of that kind in the rows or the columns of an array."""
        self._rearranger.clear()
        self._rearranger.at_random(kind)
        return self._apply(True)

    def _merit(self) -> int:
        """How well a chain can use the suggestion, from 0 to 3.

        Quantities, such as the times along a route, are best pushed one way. At a bound the chain
        may turn once, and push them back.
        """
        state = self.state
        if not state.is_shift:
            return 2 if self._has_quantities else 3
        self._has_quantities = True
        if (state.suggested_value > state.cells[state.suggested]) == (self._direction > 0):
            return 3
        if self._shifted_in[state.suggested] != self._move:
            return 2
        return 0 if self._has_turned else 1

    def _choose_repair(self, m: int) -> int:
        """Leaves the best of a few suggestions of the measure in the state, if any will do."""
        state, best, x, is_shift = self.state, 0, 0, False
        value = state.cells[0]
        for _ in range(5):
            if cython.cast(Measure, self.network.measures[m]).repair() and self._descend():
                merit = self._merit()
                # Of two that are not ideal, a shift is the smaller change.
                if merit > best or (merit and state.is_shift and not is_shift and best < 3):
                    if merit == 3 or state.is_shift or not is_shift:
                        best, is_shift = merit, state.is_shift
                        x, value = state.suggested, state.suggested_value
                if best == 3:
                    break
        state.suggested, state.suggested_value, state.is_shift = x, value, is_shift
        if best == 1:
            self._direction, self._has_turned = -self._direction, True
        return best > 0

    def mend(self, steps: int) -> int:
        """Repairs what the move has broken, in an ejection chain, and keeps its best prefix.

        The chain has at most that many steps, apart from the shifts of quantities.
        """
        state, network, broken = self.state, self.network, self.network.broken
        least, penalty = self.change(), network.penalty
        mark, logged = state.trail.size, self.log.size
        head, shifts = 0, self._max_shifts
        while head < broken.size and steps > 0 and shifts > 0:
            m = broken.at[head]
            head += 1
            if network.violation(m) == 0:
                continue
            if not self._choose_repair(m):
                steps -= 1
                continue
            x, is_shift = state.suggested, state.is_shift
            if is_shift and self._first_membership[x] == self._first_membership[x + 1]:
                self._shifted_in[x] = self._move
                shifts -= 1
            else:
                steps -= 1
            self._assign(x, state.suggested_value, not is_shift)
            if network.violation(m):
                broken.push(m)
            if self.change() < least:
                least, penalty = self.change(), network.penalty
                mark, logged = state.trail.size, self.log.size
        state.undo_to(mark)
        network.penalty, self.log.size = penalty, logged
        return 0

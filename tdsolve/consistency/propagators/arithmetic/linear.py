"""Propagators for linear equations, inequalities and disequations, which a flag may reify."""

from __future__ import annotations

import cython

from tdsolve import parameters
from tdsolve.consistency.engine.diophantine import Equation
from tdsolve.consistency.engine.engine import Engine
from tdsolve.consistency.engine.negative_cycle import Difference
from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.engine.store import Store
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.flat import Linear

if not cython.compiled:
    from tdsolve.consistency.engine.domain_ops import can_equal, equalize
    from tdsolve.consistency.engine.propagator import CHEAP, LINEAR
    from tdsolve.consistency.engine.store import BOUNDS, CHANGED, FIXED

    MIN_SUM, MAX_SUM, FIRST_OPEN, TERMS = range(4)


class LinearBounds(BasePropagator):
    """Bounds propagation on `sum(coeffs * terms) op rhs`, in O(n) for a run.

    The widest terms come first, so a run stops at the first that fits the slack. A long sum keeps
    its bounds up to date as its terms change, and does not add them up again.
    """

    def __init__(self, store: Store, constraint: Linear) -> None:
        entries = []
        for coeff, var in zip(constraint.coeffs, constraint.terms, strict=True):
            low, high = store.bounds(var.number)
            entries.append((abs(coeff) * (low - high), var.number, coeff))
        entries.sort()
        scope = [entry[1] for entry in entries]
        self.count = len(scope)
        self.flag = -1 if constraint.flag is None else constraint.flag.number
        if self.flag >= 0:
            scope.append(self.flag)
        BasePropagator.__init__(self, store, scope, BOUNDS, CHEAP if self.count <= 3 else LINEAR)
        self.coeffs = self.longs_of([entry[2] for entry in entries])
        self.widths = self.longs_of([-entry[0] for entry in entries])
        self.rhs = constraint.rhs
        self.inequality = self.idempotent = constraint.op == "le"
        self.negated = constraint.op == "ne"
        self.advised = self.count >= parameters.INCREMENTAL_SUM_TERMS
        if self.advised:
            self.state = self.store.new_trailed(TERMS + 2 * self.count)
            for position in range(self.count):
                self.advise(position)

    def _term_min(self, position: int) -> int:
        x, coeff = self.scope[position], self.coeffs[position]
        return coeff * (self.store.min[x] if coeff > 0 else self.store.max[x])

    def _term_max(self, position: int) -> int:
        x, coeff = self.scope[position], self.coeffs[position]
        return coeff * (self.store.max[x] if coeff > 0 else self.store.min[x])

    def advise(self, position: int) -> bool:
        if position == self.count:
            return True
        store, trailed, state = self.store, self.store.trailed.at, self.state
        cell = state + TERMS + 2 * position
        rise, fall = (
            self._term_min(position) - trailed[cell],
            self._term_max(position) - trailed[cell + 1],
        )
        if rise:
            store.set_trailed(cell, trailed[cell] + rise)
            store.set_trailed(state + MIN_SUM, trailed[state + MIN_SUM] + rise)
        if fall:
            store.set_trailed(cell + 1, trailed[cell + 1] + fall)
            store.set_trailed(state + MAX_SUM, trailed[state + MAX_SUM] + fall)
        widest = self.widths[trailed[state + FIRST_OPEN]]
        if trailed[state + MAX_SUM] - widest <= self.rhs:
            if self.flag >= 0 or not self.inequality or trailed[state + MAX_SUM] <= self.rhs:
                return True
        return trailed[state + MIN_SUM] + widest >= self.rhs + self.inequality

    def _compute_bounds(self) -> int:
        """Sets `min_sum` and `max_sum`."""
        if not self.advised:
            self.min_sum = self.max_sum = 0
            for position in range(self.count):
                self.min_sum += self._term_min(position)
                self.max_sum += self._term_max(position)
            return 0
        trailed = self.store.trailed.at
        self.min_sum, self.max_sum = trailed[self.state + MIN_SUM], trailed[self.state + MAX_SUM]
        first = trailed[self.state + FIRST_OPEN]
        while first < self.count - 1 and self.store.size[self.scope[first]] == 1:
            first += 1
        if first != trailed[self.state + FIRST_OPEN]:
            self.store.set_trailed(self.state + FIRST_OPEN, first)
        return 0

    def propagate(self) -> bool:
        self._compute_bounds()
        holds = True
        if self.flag >= 0:
            if self.store.size[self.flag] > 1:
                return self._decide_flag()
            holds = self.store.min[self.flag] == 1
        if self.inequality:
            if self.max_sum <= self.rhs or self.min_sum > self.rhs:
                return holds == (self.max_sum <= self.rhs) and self.set_entailed()
            if holds:
                return self._narrow_terms(self.rhs - self.min_sum, 1)
            return self._narrow_terms(self.max_sum - self.rhs - 1, -1)
        if holds == self.negated:
            return self._differ()
        return self._narrow_terms(self.rhs - self.min_sum, 1) and self._narrow_terms(
            self.max_sum - self.rhs, -1
        )

    def _decide_flag(self) -> bool:
        if self.inequality:
            if self.min_sum <= self.rhs < self.max_sum:
                return True
            holds = self.max_sum <= self.rhs
        else:
            if self.min_sum <= self.rhs <= self.max_sum and self.min_sum < self.max_sum:
                return True
            holds = (self.min_sum == self.rhs == self.max_sum) != self.negated
        return self.store.assign(self.flag, holds) and self.set_entailed()

    def _narrow_terms(self, slack: int, sign: int) -> bool:
        """No term may rise (sign 1) or fall (sign -1) from its best by more than the slack."""
        if slack < 0:
            return False
        store = self.store
        first = store.trailed.at[self.state + FIRST_OPEN] if self.advised else 0
        for position in range(first, self.count):
            if self.widths[position] <= slack:
                break
            x, coeff = self.scope[position], sign * self.coeffs[position]
            low, high = store.min[x], store.max[x]
            if coeff > 0 and coeff * (high - low) > slack:
                store.set_max(x, low + slack // coeff)
            elif coeff < 0 and coeff * (low - high) > slack:
                store.set_min(x, high - slack // -coeff)
        return True

    def differences(self) -> list[Difference]:
        if self.flag >= 0 and self.store.size[self.flag] > 1:
            return []
        self._compute_bounds()
        holds = self.flag < 0 or self.store.min[self.flag] == 1
        if self.inequality and not holds:
            return self._widest_pairs(self.max_sum - self.rhs - 1, -1)
        if holds == self.negated:
            return []
        found = self._widest_pairs(self.rhs - self.min_sum, 1)
        return found if self.inequality else found + self._widest_pairs(self.max_sum - self.rhs, -1)

    def equations(self) -> list[Equation]:
        if self.inequality or not _must_be_equal(self.store, self.flag, self.negated):
            return []
        terms = [(self.scope[position], self.coeffs[position]) for position in range(self.count)]
        return [_on_open_variables(self.store, terms, self.rhs)]

    def _widest_pairs(self, slack: int, sign: int) -> list[Difference]:
        """What `_narrow_terms` imposes on the two widest terms of each sign, where they cancel."""
        terms = []
        for position in range(self.count):
            x = self.scope[position]
            terms.append((self.store.size[x], x, sign * self.coeffs[position]))
        rising = [term for term in terms if term[2] > 0]
        falling = [term for term in terms if term[2] < 0]
        found = []
        for _, up, coeff in sorted(rising, reverse=True)[:2]:
            for _, down, opposite in sorted(falling, reverse=True)[:2]:
                if coeff == -opposite:
                    found.append(
                        (up, down, slack // coeff + self.store.min[up] - self.store.max[down])
                    )
        return found

    def _differ(self) -> bool:
        if not self.min_sum <= self.rhs <= self.max_sum:
            return self.set_entailed()
        if self.min_sum == self.max_sum:
            return False
        position = self._only_open()
        if position < 0:
            return True
        x, coeff = self.scope[position], self.coeffs[position]
        rest = self.rhs - self.min_sum + self._term_min(position)
        if rest % coeff:
            return self.set_entailed()
        self.store.remove(x, rest // coeff)
        return self.store.contains(x, rest // coeff) or self.set_entailed()

    def _only_open(self) -> int:
        """The position of the one term that is not fixed, or -1 if there are more."""
        found = -1
        for position in range(self.count):
            if self.store.size[self.scope[position]] > 1:
                if found >= 0:
                    return -1
                found = position
        return found


class BinaryEquality(BasePropagator):
    """Arc consistency on `x = sign * y + offset` or its negation; bounds on interval domains."""

    def __init__(self, store: Store, constraint: Linear) -> None:
        """The constraint is an eq or a ne on two variables, with coefficients of 1 or -1."""
        self.flag = -1 if constraint.flag is None else constraint.flag.number
        self.negated = constraint.op == "ne"
        on_values = self.flag >= 0 or not self.negated
        scope = constraint.scope()
        BasePropagator.__init__(self, store, scope, CHANGED if on_values else 0, CHEAP)
        for position in range(0 if on_values else 2):
            self.watch(position, FIXED if self.store.capacity[self.scope[position]] else BOUNDS)
        self.sign = -constraint.coeffs[0] * constraint.coeffs[1]
        self.offset = constraint.coeffs[0] * constraint.rhs

    def propagate(self) -> bool:
        store, x, y = self.store, self.scope[0], self.scope[1]
        if self.flag >= 0 and store.size[self.flag] > 1:
            equal = can_equal(store, x, y, self.sign, self.offset)
            if equal and (store.size[x] > 1 or store.size[y] > 1):
                return True
            return store.assign(self.flag, equal != self.negated) and self.set_entailed()
        if (self.flag < 0 or store.min[self.flag] == 1) == self.negated:
            return self._differ()
        self.deadline.spend(min(store.size[x], store.capacity[x]))
        return equalize(store, x, y, self.sign, self.offset)

    def differences(self) -> list[Difference]:
        if self.sign < 0 or not _must_be_equal(self.store, self.flag, self.negated):
            return []
        x, y = self.scope[0], self.scope[1]
        return [(x, y, self.offset), (y, x, -self.offset)]

    def equations(self) -> list[Equation]:
        if not _must_be_equal(self.store, self.flag, self.negated):
            return []
        terms = [(self.scope[0], 1), (self.scope[1], -self.sign)]
        return [_on_open_variables(self.store, terms, self.offset)]

    def _differ(self) -> bool:
        store, x, y = self.store, self.scope[0], self.scope[1]
        if store.size[x] == 1:
            other, value = y, self.sign * (store.min[x] - self.offset)
        elif store.size[y] == 1:
            other, value = x, self.sign * store.min[y] + self.offset
        else:
            return can_equal(store, x, y, self.sign, self.offset) or self.set_entailed()
        return store.remove(other, value) and (store.contains(other, value) or self.set_entailed())


def _must_be_equal(store: Store, flag: int, negated: bool) -> bool:
    """Whether an eq, or if `negated` an ne, now requires equality. -1 stands for no flag."""
    if flag < 0:
        return not negated
    return store.size[flag] == 1 and (store.min[flag] == 1) != negated


def _on_open_variables(store: Store, terms: list[tuple[int, int]], rhs: int) -> Equation:
    coefficients = {}
    for x, coefficient in terms:
        low, high = store.bounds(x)
        if low == high:
            rhs -= coefficient * low
        else:
            coefficients[x] = coefficient
    return coefficients, rhs


def post_linear(engine: Engine, constraint: Linear) -> None:
    units = len(constraint.coeffs) == 2 and {*constraint.coeffs} <= {1, -1}
    on_values = units and constraint.op != "le" and abs(constraint.rhs) < 2 * MAX_VALUE
    engine.add((BinaryEquality if on_values else LinearBounds)(engine.store, constraint))

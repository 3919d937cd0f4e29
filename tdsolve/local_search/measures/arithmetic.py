"""The measures of linear constraints, minimum, maximum, products and absolute values."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nlargest
from math import sqrt

import cython

from tdsolve.errors import LimitError
from tdsolve.local_search.assignment import Assignment
from tdsolve.local_search.measures.base import FunctionMeasure, Measure, PredicateMeasure
from tdsolve.model.flat import Linear, Operation, numbers_in

if not cython.compiled:
    AT_MOST, EQUAL, DIFFERENT = range(3)

LARGEST_SUM = 2**59  # so that a few sums and differences of such numbers fit in a word


def measure_linear(state: Assignment, constraint: Linear) -> list[Measure]:
    terms, flag = numbers_in(constraint.terms), constraint.flag
    if flag in constraint.terms:
        return [PredicateMeasure(state, constraint)]
    number = -1 if flag is None else flag.number
    return [LinearMeasure(state, constraint.coeffs, terms, constraint.op, constraint.rhs, number)]


def measure_operation(state: Assignment, constraint: Operation) -> list[Measure]:
    terms, result = numbers_in(constraint.terms), constraint.result.number
    if constraint.op in ("min", "max"):
        return [ExtremumMeasure(state, terms, result, 1 if constraint.op == "max" else -1)]
    if constraint.op == "abs":
        return [AbsoluteMeasure(state, terms, result)]
    if constraint.op == "mul":
        _check_size(_magnitude(state, terms[0]) * _magnitude(state, terms[1]))
        return [ProductMeasure(state, terms, result)]
    return [PredicateMeasure(state, constraint)]


def _magnitude(state: Assignment, x: int) -> int:
    return max(-state.domains[x].low, state.domains[x].high, 1)


def _check_size(magnitude: int) -> None:
    if magnitude > LARGEST_SUM:
        raise LimitError("a sum or a product is too large for local search")


class LinearMeasure(Measure):
    """The distance of a weighted sum from its right-hand side. The flag, if any, comes last.

    It can define its flag, a term of an equation, or a term of an inequality that no other
    constraint reads. `sum_cell` adds up the terms that it does not define.
    """

    def __init__(
        self,
        state: Assignment,
        coefficients: Sequence[int],
        terms: list[int],
        op: str,
        rhs: int,
        flag: int = -1,
    ) -> None:
        Measure.__init__(self, state, terms if flag < 0 else [*terms, flag])
        pairs = list(zip(coefficients, terms, strict=True))
        _check_size(abs(rhs) + sum([abs(c) * _magnitude(state, x) for c, x in pairs]))
        self._coefficients, self._count = self.longs_of(coefficients), len(terms)
        self._relation, self.rhs, self._flag = ("le", "eq", "ne").index(op), rhs, flag
        self._output, self._defines_flag, self._is_tight = -1, False, False
        self.sum_cell = self.state.new_cells(1)
        self._widest, moving, steps = 0, 0, 0.0
        for i in range(self._count):
            span = self.state.high[self.scope[i]] - self.state.low[self.scope[i]]
            coefficient = self._coefficients[i]
            self._widest = max(self._widest, abs(coefficient) * span)
            moving += 1 if span else 0
            steps += abs(coefficient) * sqrt(span)
        if steps and self._relation != DIFFERENT:
            self.scale = steps / moving

    def results(self) -> list[int]:
        """The flag, or the term of an equation that has far more values than the others."""
        if self._flag >= 0:
            return [self._count]
        if self._relation != EQUAL or self._count < 2:
            return []
        sizes = [self.state.domains[x].size for x in self.variables]
        largest, second = nlargest(2, sizes)
        position = sizes.index(largest)
        return [position] if largest >= 2 * second and self.can_define(position) else []

    def can_define(self, position: int) -> bool:
        if self._flag >= 0 or self._relation == DIFFERENT:
            return bool(position == self._count)
        x, coefficient = self.scope[position], self._coefficients[position]
        coefficient = abs(coefficient)
        span = self.state.high[x] - self.state.low[x]
        # One of many 0/1 terms could make up for few of the changes of the others.
        if coefficient == 0 or (span == 1 and self._count > 2):
            return False
        if self._relation == AT_MOST:
            return self.state.degrees[x] == 1
        return (coefficient == 1 or self._count == 2) and 2 * coefficient * span >= self._widest

    def define(self, position: int) -> None:
        if position == self._count:
            self._defines_flag = True
        else:
            self._output = position
            cost = self.state.costs.get(self.scope[position], 0)
            self._is_tight = cost != 0 and (cost > 0) != (self._coefficients[position] > 0)

    def reset(self) -> int:
        cells = self.state.cells
        cells[self.sum_cell] = 0
        for i in range(self._count):
            if i != self._output:
                cells[self.sum_cell] += self._coefficients[i] * cells[self.scope[i]]
        return 0

    def notice(self, position: int, old: int, new: int) -> int:
        if position < self._count:
            change = self._coefficients[position] * (new - old)
            self.state.write(self.sum_cell, self.state.cells[self.sum_cell] + change)
        return True

    def _output_value(self) -> int:
        y, coefficient = self.scope[self._output], self._coefficients[self._output]
        room = self.rhs - self.state.cells[self.sum_cell]
        if self._relation == EQUAL:
            return self.state.nearest(y, room // coefficient)
        if not self._is_tight:
            return self.state.low[y] if coefficient > 0 else self.state.high[y]
        if coefficient > 0:
            return self.state.sets.at_most(self.state.domain_of[y], room // coefficient)
        return self.state.sets.at_least(self.state.domain_of[y], -(room // -coefficient))

    def _excess(self) -> int:
        excess = self.state.cells[self.sum_cell] - self.rhs
        if self._output >= 0:
            excess += self._coefficients[self._output] * self.state.cells[self.scope[self._output]]
        return excess

    def _distance(self, excess: int, truth: bool) -> int:
        """By how much the sum must change for the relation to have that truth value."""
        if self._relation == AT_MOST:
            return max(excess if truth else 1 - excess, 0)
        if truth == (self._relation == EQUAL):
            return abs(excess)
        return 0 if excess else 1

    def evaluate(self) -> int:
        if self._output >= 0:
            self.state.assign(self.scope[self._output], self._output_value())
        excess = self._excess()
        if self._flag < 0:
            return self._distance(excess, True)
        if self._defines_flag:
            self.state.assign(self._flag, 0 if self._distance(excess, True) else 1)
            return 0
        return self._distance(excess, self.state.cells[self._flag] != 0)

    def repair(self) -> int:
        if self._flag < 0:
            return self._make(True)
        if self.state.random.below(2) and self.state.suggest_any(self._flag):
            return True
        return self._make(self.state.cells[self._flag] != 0)

    def steer(self, x: int, target: int) -> int:
        if self._defines_flag:
            return self._make(target != 0)
        wanted = self.rhs - self._coefficients[self._output] * target
        return self.push(wanted - self.state.cells[self.sum_cell])

    def _make(self, truth: bool) -> int:
        if self._relation == AT_MOST:
            return self.push((0 if truth else 1) - self._excess())
        if truth == (self._relation == EQUAL):
            return self.push(-self._excess())
        position = self.pick(self._count, 0)
        return position >= 0 and self.state.suggest_any(self.scope[position])

    def push(self, amount: int) -> int:
        """Suggests the change of one term that comes closest to adding that much to the sum."""
        position = self.pick(self._count, amount) if amount else -1
        if position < 0:
            return False
        coefficient = self._coefficients[position]
        steps = (abs(amount) - 1) // abs(coefficient) + 1
        is_up = (amount > 0) == (coefficient > 0)
        return self.state.suggest_shift(self.scope[position], steps if is_up else -steps)

    def is_candidate(self, position: int, key: int) -> bool:
        """Whether the term can move the sum in the direction of the key's sign."""
        x, coefficient = self.scope[position], self._coefficients[position]
        is_up = (key > 0) == (coefficient > 0)
        if key and self.state.cells[x] == (self.state.high[x] if is_up else self.state.low[x]):
            return False
        return coefficient != 0 and position != self._output and self.state.is_free(x)


class ExtremumMeasure(FunctionMeasure):
    """The maximum of the terms, or with a sign of -1 their minimum."""

    def __init__(self, state: Assignment, terms: list[int], result: int, sign: int) -> None:
        FunctionMeasure.__init__(self, state, terms, result)
        self._sign = sign

    def compute(self) -> int:
        cells = self.state.cells
        extreme = self._sign * cells[self.scope[0]]
        for i in range(1, self.arity - 1):
            extreme = max(extreme, self._sign * cells[self.scope[i]])
        self.state.work += self.arity >> 2
        return self._sign * extreme

    def steer(self, x: int, target: int) -> int:
        if self._sign * target > self._sign * self.compute():
            position = self.state.random.below(self.arity - 1)
        else:
            position = self.pick(self.arity - 1, target)
        if position < 0:
            return False
        y = self.scope[position]
        return self.state.suggest_shift(y, target - self.state.cells[y])

    def is_candidate(self, position: int, key: int) -> bool:
        return self._sign * self.state.cells[self.scope[position]] > self._sign * key


class ProductMeasure(FunctionMeasure):
    """The product of two terms."""

    def compute(self) -> int:
        return self.state.cells[self.scope[0]] * self.state.cells[self.scope[1]]

    def steer(self, x: int, target: int) -> int:
        state = self.state
        side = state.random.below(2)
        y, factor = self.scope[side], state.cells[self.scope[1 - side]]
        if factor == 0 or y == self.scope[1 - side]:
            return state.suggest_any(y)
        gap = target - self.compute()
        steps = (abs(gap) - 1) // abs(factor) + 1
        return state.suggest_shift(y, steps if (gap > 0) == (factor > 0) else -steps)


class AbsoluteMeasure(FunctionMeasure):
    """The absolute value of one term."""

    def compute(self) -> int:
        value = self.state.cells[self.scope[0]]
        return abs(value)

    def steer(self, x: int, target: int) -> int:
        value = self.state.cells[self.scope[0]]
        keeps_sign = self.state.random.below(4) > 0
        wanted = target if (value >= 0) == keeps_sign else -target
        return self.state.suggest_shift(self.scope[0], wanted - value)

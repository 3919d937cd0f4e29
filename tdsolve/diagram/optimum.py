"""The cheapest solutions of a diagram, under costs on single variables."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping

import cython

from tdsolve._native.costs import COMBINATIONS
from tdsolve.errors import InputError

if not cython.compiled:
    from tdsolve._native.arrays import IntList, Memory
    from tdsolve._native.costs import SUM, combined, infeasible, neutral
    from tdsolve.diagram.diagram import CONJUNCTION, FALSE, TRUE, Diagram
    from tdsolve.diagram.pairs import push_pair

_MAX_TOTAL = 2**62


class Minimiser(Memory):
    """Finds the least cost of each node in one pass, and keeps the values and edges that reach it.

    A variable's cost is its coefficient times its value, or its price for that value, or 0 for a
    value with no price. The variables' costs `combine` by "sum", "maximum" or "minimum".
    """

    def __init__(self, diagram: Diagram, combine: str) -> None:
        self._diagram, self._combine = diagram, COMBINATIONS[combine]
        self._cost = self.longs(self._diagram.node_count())
        self._result = self._diagram.without_values()

    def cheapest(
        self, coefficients: Mapping[int, int], prices: Mapping[int, Mapping[int, int]]
    ) -> Diagram:
        """A diagram of solutions of the least cost; under a sum of coefficients, of all of them."""
        diagram, total = self._diagram, 0
        self._cost[FALSE], self._cost[TRUE] = infeasible(), neutral(self._combine)
        for x in range(diagram.variable_count()):
            coefficient, own = coefficients.get(x), prices.get(x)
            if own:
                largest = max([abs(price) for price in own.values()])
            else:
                largest = abs(coefficient) * self._magnitude(x) if coefficient else 0
            total = total + largest if self._combine == SUM else max(total, largest)
            if total > _MAX_TOTAL:
                raise InputError("the costs could pass 64 bits: round them, or scale them down")
            priced = sorted(own) if own else None
            for leaf in range(diagram.first_leaf.at[x], diagram.first_leaf.at[x + 1]):
                if diagram.first_range.at[leaf] == diagram.first_range.at[leaf + 1]:
                    self._cost[leaf] = infeasible()
                elif own and priced:
                    self._price_leaf(leaf, own, priced)
                elif coefficient is not None:
                    self._weigh_leaf(leaf, coefficient if largest else 0)
                else:
                    self._cost[leaf] = neutral(self._combine)
                    diagram.push_ranges(leaf, self._result.ranges)
                self._result.first_range.push(self._result.ranges.size)
        self._cut_costly_edges()
        return self._result

    def _magnitude(self, x: int) -> int:
        diagram, largest = self._diagram, 0
        first, end = diagram.first_leaf.at[x], diagram.first_leaf.at[x + 1]
        for i in range(diagram.first_range.at[first], diagram.first_range.at[end]):
            largest = max(largest, diagram.ranges.at[i], -diagram.ranges.at[i])
        return largest

    def _weigh_leaf(self, leaf: int, coefficient: int) -> int:
        diagram = self._diagram
        if coefficient == 0:
            self._cost[leaf] = 0
            return diagram.push_ranges(leaf, self._result.ranges)
        first, end = diagram.first_range.at[leaf], diagram.first_range.at[leaf + 1]
        value = diagram.ranges.at[first if coefficient > 0 else end - 1]
        self._cost[leaf] = coefficient * value
        return push_pair(self._result.ranges, value, value)

    def _price_leaf(self, leaf: int, prices: Mapping[int, int], priced: list[int]) -> int:
        """`priced` has the keys of `prices` in order, so that a vast leaf is never listed."""
        diagram, least, best = self._diagram, infeasible(), 0
        for i in range(diagram.first_range.at[leaf], diagram.first_range.at[leaf + 1], 2):
            unpriced, high = diagram.ranges.at[i], diagram.ranges.at[i + 1]
            for j in range(bisect_left(priced, unpriced), bisect_left(priced, high + 1)):
                value, price = priced[j], prices[priced[j]]
                unpriced += value == unpriced
                if price < least:
                    least, best = price, value
            if unpriced <= high and least > 0:
                least, best = 0, unpriced
        self._cost[leaf] = least
        return push_pair(self._result.ranges, best, best)

    def _cut_costly_edges(self) -> int:
        diagram, cost, combine = self._diagram, self._cost, self._combine
        inner, items = diagram.first_inner(), diagram.items.at
        self._result.items = kept = IntList()
        kept.reserve(diagram.items.size + 1)
        for node in range(inner, diagram.node_count()):
            first, end = (
                diagram.first_item.at[node - inner],
                diagram.first_item.at[node - inner + 1],
            )
            for i in range(first, end):
                kept.at[i] = items[i]
            if items[first] == CONJUNCTION:
                least = neutral(combine)
                for i in range(first + 1, end):
                    least = combined(combine, least, cost[items[i]])
            else:
                least = infeasible()
                for i in range(first + 1, end, 2):
                    least = min(least, combined(combine, cost[items[i]], cost[items[i + 1]]))
                for i in range(first + 1, end, 2):
                    if combined(combine, cost[items[i]], cost[items[i + 1]]) > least:
                        kept.at[i + 1] = FALSE
            cost[node] = least
        kept.size = diagram.items.size
        return 0

"""The exact number of solutions below each node, and what follows: marginals, and a numbering."""

from __future__ import annotations

from typing import Any

import cython

from tdsolve._native.deadline import Deadline

if not cython.compiled:
    from tdsolve._native.arrays import Memory
    from tdsolve._native.bits import high_mul, signed_of, word_of, wrapping_mul
    from tdsolve.diagram.diagram import CONJUNCTION, FIRST_LEAF, TRUE, Diagram


class NodeCounts(Memory):
    """The count of each node of a diagram, from one pass upwards.

    Most counts fit a machine word, and are in `_small`. A negative entry there is the complement
    of a position in `_large`, which holds Python integers.
    """

    def __init__(self, diagram: Diagram, deadline: Deadline) -> None:
        self._diagram, self._deadline = diagram, deadline
        self._small = self.longs(self._diagram.node_count())
        self._large: list[Any] = []
        self._count_nodes()
        self.total = self._of(self._diagram.root)

    def _of(self, node: int) -> Any:
        count = self._small[node]
        return count if count >= 0 else self._large[~count]

    def _count_nodes(self) -> int:
        diagram, inner = self._diagram, self._diagram.first_inner()
        self._small[TRUE] = 1
        for leaf in range(FIRST_LEAF, inner):
            self._small[leaf] = diagram.leaf_size(leaf)
        for node in range(inner, diagram.node_count()):
            first, end = (
                diagram.first_item.at[node - inner],
                diagram.first_item.at[node - inner + 1],
            )
            if diagram.items.at[first] == CONJUNCTION:
                self._small[node] = self._product(first + 1, end)
            else:
                self._small[node] = self._sum(first + 1, end)
        return 0

    def _product(self, first: int, end: int) -> int:
        """The entry of `_small` for the conjunction of these items."""
        items, small, large = self._diagram.items.at, 1, None
        for i in range(first, end):
            count = self._small[items[i]]
            if count == 0:
                return 0
            product = _small_product(small, count)
            if product >= 0:
                small = product
            else:
                factor = self._of(items[i])
                if count > 0:
                    factor, small = small, count
                large = factor if large is None else large * factor
        return small if large is None else self._keep(large * small if small > 1 else large)

    def _sum(self, first: int, end: int) -> int:
        """The same for the decision with these edges."""
        items, small, large = self._diagram.items.at, 0, None
        for i in range(first, end, 2):
            size, count = self._small[items[i]], self._small[items[i + 1]]
            if size == 0:
                continue
            product = _small_product(size, count)
            if product >= 0 and small >> 62 == 0:
                small += product
            elif count:
                term = self._of(items[i + 1]) * size if size > 1 else self._of(items[i + 1])
                large = term if large is None else large + term
        return small if large is None else self._keep(large + small if small else large)

    def _keep(self, count: Any) -> int:
        self._large.append(count)
        self._deadline.spend(20)
        return -len(self._large)

    def solution(self, rank: Any) -> list[int]:
        """The value of each variable in the solution with that number, from 0 to `total` - 1."""
        diagram, inner = self._diagram, self._diagram.first_inner()
        items = diagram.items.at
        rank_in_leaf: list[Any] = [None] * inner
        pending = [(diagram.root, rank)]
        while pending:
            node, rank = pending.pop()
            if node < inner:
                rank_in_leaf[node] = rank
                continue
            i, end = diagram.first_item.at[node - inner], diagram.first_item.at[node - inner + 1]
            self._deadline.spend(30 * (end - i))
            i += 1
            if items[i - 1] != CONJUNCTION:
                while rank >= (count := self._of(items[i]) * self._of(items[i + 1])):
                    rank, i = rank - count, i + 2
                end = i + 2
            for j in range(i, end):
                own = 0
                if self._small[items[j]] != 1:
                    rank, own = divmod(rank, self._of(items[j]))
                pending.append((items[j], own))
        values = []
        for x in range(diagram.variable_count()):
            leaf = diagram.first_leaf.at[x]
            while rank_in_leaf[leaf] is None:
                leaf += 1
            values.append(self._value_at(leaf, rank_in_leaf[leaf]))
        self._deadline.spend(2 * inner)
        return values

    def _value_at(self, leaf: int, rank: int) -> int:
        ranges, i = self._diagram.ranges.at, self._diagram.first_range.at[leaf]
        while rank > ranges[i + 1] - ranges[i]:
            rank -= ranges[i + 1] - ranges[i] + 1
            i += 2
        return ranges[i] + rank

    def marginals(self, count: int) -> list[dict[int, Any]]:
        """For the first variables, the number of solutions with each value that is in one."""
        diagram, through = self._diagram, self._solutions_through_nodes()
        found = []
        for x in range(count):
            numbers: dict[int, Any] = {}
            for leaf in range(diagram.first_leaf.at[x], diagram.first_leaf.at[x + 1]):
                if not through[leaf]:
                    continue
                share = through[leaf] // self._of(leaf)
                for i in range(diagram.first_range.at[leaf], diagram.first_range.at[leaf + 1], 2):
                    for value in range(diagram.ranges.at[i], diagram.ranges.at[i + 1] + 1):
                        numbers[value] = numbers[value] + share if value in numbers else share
                        self._deadline.spend(20)
            found.append(numbers)
        return found

    def _solutions_through_nodes(self) -> list[Any]:
        """For each node, the number of solutions that use it. It is one pass downwards."""
        diagram, inner = self._diagram, self._diagram.first_inner()
        items = diagram.items.at
        through: list[Any] = [0] * diagram.node_count()
        through[diagram.root] = self.total
        for node in range(diagram.root, inner - 1, -1):
            number, through[node] = through[node], 0
            if not number:
                continue
            first, end = (
                diagram.first_item.at[node - inner],
                diagram.first_item.at[node - inner + 1],
            )
            self._deadline.spend(20 * (end - first))
            if items[first] == CONJUNCTION:
                for i in range(first + 1, end):
                    through[items[i]] += number
                continue
            completions = number // self._of(node)
            for i in range(first + 1, end, 2):
                if self._small[items[i]] and self._small[items[i + 1]]:
                    number = completions * (self._of(items[i]) * self._of(items[i + 1]))
                    through[items[i]] += number
                    through[items[i + 1]] += number
        return through


def _small_product(a: int, b: int) -> int:
    """The product of two entries of `_small`, or -1 unless it is below 2^62."""
    product = wrapping_mul(word_of(a), word_of(b))
    if b < 0 or high_mul(word_of(a), word_of(b)) or product >> 62:
        return -1
    return signed_of(product)

"""Checks that some arrays are a diagram, so that no question can go wrong on them."""

from __future__ import annotations

import os
from collections.abc import Sequence

import cython

from tdsolve.errors import InputError
from tdsolve.model.domain import Domain

if not cython.compiled:
    from tdsolve._native.arrays import IntList, Memory
    from tdsolve._native.bits import wrapping_add
    from tdsolve._native.rng import Rng
    from tdsolve.diagram.diagram import CONJUNCTION, DECISION, FALSE, FIRST_LEAF, Diagram
    from tdsolve.diagram.pairs import new_pairs, unite_ranges


class DiagramValidator(Memory):
    """Holds a diagram to all that `Diagram` promises, in one pass. It raises InputError.

    The variables of a node are too many to store. So each variable gets a random word, and a node
    the sum of its variables' words. If the edges of each decision have equal sums, and the root's
    is that of all variables, each solution sets each variable once, but for a negligible chance.
    """

    def __init__(self, diagram: Diagram) -> None:
        self._diagram, self._ranges = diagram, new_pairs()

    def validate(self, domains: Sequence[Domain]) -> int:
        """The first variables must stay within these domains."""
        diagram = self._diagram
        _check_offsets(diagram.first_range, 0, diagram.ranges.size)
        _check_offsets(diagram.first_leaf, FIRST_LEAF, diagram.first_inner())
        _check_offsets(diagram.first_item, 0, diagram.items.size)
        _require(len(domains) <= diagram.variable_count(), "variables are missing")
        _require(0 <= diagram.root < diagram.node_count(), "the root is no node")
        _require(diagram.first_range.at[FIRST_LEAF] == 0, "a constant has values")
        self._variable = self.ints(diagram.first_inner())
        self._scope_size = self.longs(diagram.node_count())
        self._scope_sum = self.words(diagram.node_count())
        whole = self._check_leaves()
        for node in range(diagram.first_inner(), diagram.node_count()):
            self._check_inner_node(node)
        is_whole = self._scope_size[diagram.root] == diagram.variable_count()
        is_whole = is_whole and self._scope_sum[diagram.root] == whole
        _require(is_whole or diagram.root == FALSE, "a solution does not set each variable once")
        within = diagram.restricted(dict(enumerate(domains)))
        for leaf in range(FIRST_LEAF, diagram.first_inner()):
            _require(within.leaf_size(leaf) == diagram.leaf_size(leaf), "a value is not declared")
        return 0

    def _check_leaves(self) -> int:
        """Returns the sum of all the variables' words."""
        diagram, ranges, whole = self._diagram, self._diagram.ranges.at, 0
        rng, limit = Rng(int.from_bytes(os.urandom(7))), 0x3FFFFFFFFFFFFFFF
        for x in range(diagram.variable_count()):
            word = rng.word()
            whole = wrapping_add(whole, word)
            for leaf in range(diagram.first_leaf.at[x], diagram.first_leaf.at[x + 1]):
                self._variable[leaf], self._scope_size[leaf], self._scope_sum[leaf] = x, 1, word
                first, end = diagram.first_range.at[leaf], diagram.first_range.at[leaf + 1]
                _require(first < end and (end - first) & 1 == 0, "a leaf has no ranges")
                lowest = -limit
                for i in range(first, end, 2):
                    is_next = lowest <= ranges[i] <= ranges[i + 1] <= limit
                    _require(is_next, "the ranges of a leaf are out of order")
                    lowest = ranges[i + 1] + 2
        return whole

    def _check_inner_node(self, node: int) -> int:
        diagram, items = self._diagram, self._diagram.items.at
        first = diagram.first_item.at[node - diagram.first_inner()]
        end = diagram.first_item.at[node - diagram.first_inner() + 1]
        _require(end - first >= 3, "a node has too few children")
        for i in range(first + 1, end):
            _require(FALSE < items[i] < node, "a node does not come after its children")
        size, total = 0, 0
        for i in range(first + 1, end if items[first] == CONJUNCTION else first + 3):
            size += self._scope_size[items[i]]
            total = wrapping_add(total, self._scope_sum[items[i]])
        _require(0 < size <= diagram.variable_count(), "a node has no variable, or one twice")
        self._scope_size[node], self._scope_sum[node] = size, total
        if items[first] == CONJUNCTION:
            return 0
        _require(items[first] == DECISION and (end - first) & 1 == 1, "a node is of no known kind")
        return self._check_edges(first + 1, end)

    def _check_edges(self, first: int, end: int) -> int:
        diagram, items = self._diagram, self._diagram.items.at
        self._ranges.size = 0
        for i in range(first, end, 2):
            leaf, child, model = items[i], items[i + 1], items[first + 1]
            _require(FIRST_LEAF <= leaf < diagram.first_inner(), "an edge has no values")
            is_alike = self._variable[leaf] == self._variable[items[first]]
            is_alike = is_alike and self._scope_size[child] == self._scope_size[model]
            is_alike = is_alike and self._scope_sum[child] == self._scope_sum[model]
            _require(is_alike, "the edges of a decision differ in their variables")
            diagram.push_ranges(leaf, self._ranges)
        return _require(unite_ranges(self._ranges), "two edges of a decision share a value")


def _check_offsets(offsets: IntList, first: int, last: int) -> int:
    are_sorted = offsets.size > 0 and offsets.at[0] == first
    for i in range(1, offsets.size):
        are_sorted = are_sorted and offsets.at[i - 1] <= offsets.at[i]
    return _require(are_sorted and offsets.at[offsets.size - 1] == last, "offsets are out of order")


def _require(condition: bool, fault: str) -> int:
    if not condition:
        raise InputError(fault)
    return 0

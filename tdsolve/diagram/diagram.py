"""The decision diagram: its arrays, its restriction to some choices, and the values that remain."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Mapping, Sequence

import cython

from tdsolve.model.domain import Domain

if not cython.compiled:
    from tdsolve._native.arrays import IntList, LongList
    from tdsolve._native.bits import as_ints, as_longs
    from tdsolve.diagram.pairs import new_pairs, push_pair, unite_ranges

    FALSE, TRUE, FIRST_LEAF = range(3)
    CONJUNCTION, DECISION = range(2)


class Diagram:
    """A set of assignments of the variables 0..n-1, as a smooth decision-DNNF on finite domains.

    The nodes are numbered, children first: FALSE, TRUE, the leaves by variable, the inner nodes.

    - A *leaf* is a set of values of one variable.
    - A CONJUNCTION is the product of its children, which share no variable.
    - A DECISION is the union of its edges. An edge is the product of a leaf and a child. The
      leaves are disjoint sets of one variable, and the children all have the same other variables.

    The `root` is FALSE or has every variable. A diagram is never changed once it is made, and a
    question keeps its working arrays to itself, so threads may share one. A diagram that is derived
    from another may have empty leaves, and edges to FALSE.
    """

    def __init__(self) -> None:
        self.root = FALSE
        # Variable x has the leaves from `first_leaf[x]` up to `first_leaf[x + 1]`.
        self.first_leaf = IntList()
        # A leaf's values are `ranges[first_range[leaf]:first_range[leaf + 1]]`: pairs of a lowest
        # and a highest value, in increasing order.
        self.first_range, self.ranges = IntList(), new_pairs()
        # Inner node `first_inner() + i` is `items[first_item[i]:first_item[i + 1]]`: its kind, and
        # then its children, or a leaf and a child for each edge.
        self.first_item, self.items = IntList(), IntList()
        self.items.reserve(1)

    def variable_count(self) -> int:
        return self.first_leaf.size - 1

    def first_inner(self) -> int:
        return self.first_range.size - 1

    def node_count(self) -> int:
        return self.first_inner() + self.first_item.size - 1

    def arc_count(self) -> int:
        """The references from inner nodes to other nodes. A pass takes time in proportion."""
        return self.items.size - self.first_item.size + 1

    def leaves(self) -> Iterator[tuple[int, Domain]]:
        """The variable and the values of each leaf, in order."""
        for x in range(self.variable_count()):
            for leaf in range(self.first_leaf.at[x], self.first_leaf.at[x + 1]):
                first, end = self.first_range.at[leaf], self.first_range.at[leaf + 1]
                yield x, _domain_of(self.ranges, first, end)

    def inner_nodes(self) -> Iterator[tuple[bool, list[int]]]:
        """Whether each inner node is a decision, and the nodes that it refers to, in order."""
        for i in range(self.first_item.size - 1):
            first, end = self.first_item.at[i], self.first_item.at[i + 1]
            below = [self.items.at[j] for j in range(first + 1, end)]
            yield self.items.at[first] == DECISION, below

    def leaf_size(self, leaf: int) -> int:
        size = 0
        for i in range(self.first_range.at[leaf], self.first_range.at[leaf + 1], 2):
            size += self.ranges.at[i + 1] - self.ranges.at[i] + 1
        return size

    def push_ranges(self, leaf: int, target: LongList) -> int:
        for i in range(self.first_range.at[leaf], self.first_range.at[leaf + 1]):
            target.push(self.ranges.at[i])
        return 0

    # Choices

    def without_values(self) -> Diagram:
        """A diagram that shares the inner nodes. The caller gives each leaf its values, in turn."""
        other = Diagram()
        other.root, other.first_leaf = self.root, self.first_leaf
        other.first_item, other.items = self.first_item, self.items
        other.first_range.reserve(self.first_range.size)
        other.first_range.resize(FIRST_LEAF + 1)
        other.ranges.reserve(self.ranges.size)
        return other

    def restricted(self, choices: Mapping[int, Domain]) -> Diagram:
        """The solutions within some variables' domains. It takes time linear in the leaves."""
        if not choices:
            return self
        other, is_chosen, allowed = self.without_values(), IntList(), new_pairs()
        is_chosen.resize(self.variable_count())
        for x in choices:
            is_chosen.at[x] = True
        for x in range(self.variable_count()):
            if is_chosen.at[x]:
                allowed.size = 0
                for low, high in choices[x].ranges:
                    push_pair(allowed, low, high)
            for leaf in range(self.first_leaf.at[x], self.first_leaf.at[x + 1]):
                if is_chosen.at[x]:
                    self._push_common_ranges(leaf, allowed, other.ranges)
                else:
                    self.push_ranges(leaf, other.ranges)
                other.first_range.push(other.ranges.size)
        return other

    def _push_common_ranges(self, leaf: int, allowed: LongList, target: LongList) -> int:
        own, i, j = self.ranges.at, self.first_range.at[leaf], 0
        while i < self.first_range.at[leaf + 1] and j < allowed.size:
            low, high = max(own[i], allowed.at[j]), min(own[i + 1], allowed.at[j + 1])
            if low <= high:
                push_pair(target, low, high)
            if own[i + 1] < allowed.at[j + 1]:
                i += 2
            else:
                j += 2
        return 0

    # Remaining values

    def has_solution(self) -> bool:
        satisfiable = self._satisfiable_nodes()
        return satisfiable.at[self.root] != 0

    def _satisfiable_nodes(self) -> IntList:
        marks, inner = IntList(), self.first_inner()
        marks.resize(self.node_count())
        holds, items, first_item = marks.at, self.items.at, self.first_item.at
        holds[TRUE] = True
        for leaf in range(FIRST_LEAF, inner):
            holds[leaf] = self.first_range.at[leaf] < self.first_range.at[leaf + 1]
        for node in range(inner, marks.size):
            first, end = first_item[node - inner], first_item[node - inner + 1]
            answer = 0
            if items[first] == CONJUNCTION:
                answer = 1
                for i in range(first + 1, end):
                    answer &= holds[items[i]]
            else:
                for i in range(first + 1, end, 2):
                    answer |= holds[items[i]] & holds[items[i + 1]]
            holds[node] = answer
        return marks

    def _used_nodes(self) -> IntList:
        """Marks the nodes that are part of a solution."""
        satisfiable, marks, inner = self._satisfiable_nodes(), IntList(), self.first_inner()
        marks.resize(self.node_count())
        holds, used, items = satisfiable.at, marks.at, self.items.at
        used[self.root] = holds[self.root]
        for node in range(self.root, inner - 1, -1):
            if not used[node]:
                continue
            first, end = self.first_item.at[node - inner], self.first_item.at[node - inner + 1]
            if items[first] == CONJUNCTION:
                for i in range(first + 1, end):
                    used[items[i]] = True
            else:
                for i in range(first + 1, end, 2):
                    is_open = holds[items[i]] & holds[items[i + 1]]
                    used[items[i]] |= is_open
                    used[items[i + 1]] |= is_open
        return marks

    def values(self, count: int, most: int) -> list[list[int] | Domain]:
        """For the first variables, the values in some solution: a list, or past `most` a Domain."""
        used, ranges = self._used_nodes(), new_pairs()
        found: list[list[int] | Domain] = []
        for x in range(count):
            ranges.size = size = 0
            for leaf in range(self.first_leaf.at[x], self.first_leaf.at[x + 1]):
                if used.at[leaf]:
                    self.push_ranges(leaf, ranges)
            unite_ranges(ranges)
            for i in range(0, ranges.size, 2):
                size += ranges.at[i + 1] - ranges.at[i] + 1
            found.append(_list_of(ranges) if size <= most else _domain_of(ranges, 0, ranges.size))
        return found

    # Storage

    def arrays(self) -> list[array[int]]:
        """Copies of `first_leaf`, `first_range`, `ranges`, `first_item` and `items`."""
        return [
            _int_array(self.first_leaf),
            _int_array(self.first_range),
            array("q", self.ranges.to_list()),
            _int_array(self.first_item),
            _int_array(self.items),
        ]


def diagram_of(arrays: Sequence[array[int]], root: int) -> Diagram:
    """The inverse of `Diagram.arrays`. It must be validated before any other use."""
    diagram, storage = Diagram(), bytearray(arrays[2])
    diagram.root = root
    _fill(diagram.first_leaf, arrays[0])
    _fill(diagram.first_range, arrays[1])
    ends = as_longs(storage)
    for i in range(len(arrays[2])):
        diagram.ranges.push(ends[i])
    _fill(diagram.first_item, arrays[3])
    _fill(diagram.items, arrays[4])
    return diagram


def _fill(target: IntList, source: array[int]) -> int:
    storage = bytearray(source)
    view = as_ints(storage)
    target.resize(len(source))
    for i in range(target.size):
        target.at[i] = view[i]
    return 0


def _int_array(source: IntList) -> array[int]:
    storage = bytearray(4 * source.size)
    view = as_ints(storage)
    for i in range(source.size):
        view[i] = source.at[i]
    return array("i", storage)


def _list_of(ranges: LongList) -> list[int]:
    values = []
    for i in range(0, ranges.size, 2):
        for value in range(ranges.at[i], ranges.at[i + 1] + 1):
            values.append(value)
    return values


def _domain_of(ranges: LongList, first: int, end: int) -> Domain:
    return Domain([(ranges.at[i], ranges.at[i + 1]) for i in range(first, end, 2)])

"""Makes the nodes of a diagram from the bottom up, so that equal nodes are one."""

from __future__ import annotations

import cython

from tdsolve._native.deadline import Deadline
from tdsolve._native.memory import OutOfMemory
from tdsolve.model.domain import Domain

if not cython.compiled:
    from tdsolve._native.arrays import IntList, LongList
    from tdsolve._native.bits import mix, signed_of, word_of
    from tdsolve.diagram.diagram import CONJUNCTION, DECISION, FALSE, FIRST_LEAF, TRUE, Diagram
    from tdsolve.diagram.pairs import new_pairs, push_pair, sort_pairs, unite_ranges

    LEAF_OF, MAX_ITEMS = 2, 1 << 30


class DiagramBuilder:
    """A table of unique nodes. `finish` turns those below one of them into a `Diagram`.

    Node i is `_pool[_start[i]:_start[i + 1]]`: its kind and its items, as in a diagram, or for a
    leaf of variable x, LEAF_OF + x and its ranges. A node's children and edges are in a fixed
    order, no two edges lead to one child, and no inner node has a single child or edge.

    The methods take their arguments as pairs from the top of a stack, which they pop.
    """

    def __init__(self, variable_count: int, deadline: Deadline) -> None:
        self.variable_count, self.deadline = variable_count, deadline
        self._pool, self._start, self._slots = LongList(), IntList(), IntList()
        self._pool.resize(FIRST_LEAF, -1)  # the kind of FALSE and of TRUE
        for node in range(FIRST_LEAF + 1):
            self._start.push(node)
        self._slots.resize(64)  # a hash table of nodes, with linear probing
        self._ranges, self._pair = new_pairs(), new_pairs()

    def node_count(self) -> int:
        return self._start.size - 1

    def new_variable(self) -> int:
        self.variable_count += 1
        return self.variable_count - 1

    def leaf(self, x: int, ranges: LongList) -> int:
        """The ranges must be sorted, and apart."""
        self._pool.push(LEAF_OF + x)
        for i in range(ranges.size):
            self._pool.push(ranges.at[i])
        ranges.size = 0
        return self._unique()

    def leaf_of(self, x: int, domain: Domain) -> int:
        for low, high in domain.ranges:
            push_pair(self._ranges, low, high)
        return self.leaf(x, self._ranges)

    def conjunction(self, factors: LongList, begin: int) -> int:
        """The product of the nodes that are the first items of the pairs."""
        sort_pairs(factors, begin)
        first, end = begin, factors.size
        factors.size = begin
        while first < end and factors.at[first] == TRUE:
            first += 2
        if first == end:
            return TRUE
        if factors.at[first] == FALSE or first + 2 == end:
            return factors.at[first]
        self._pool.push(CONJUNCTION)
        for i in range(first, end, 2):
            self._pool.push(factors.at[i])
        return self._unique()

    def both(self, first: int, second: int) -> int:
        push_pair(self._pair, first, 0)
        push_pair(self._pair, second, 0)
        return self.conjunction(self._pair, 0)

    def decision(self, edges: LongList, begin: int) -> int:
        """The union of some edges. Each is a pair of a child, which is not FALSE, and a leaf."""
        self._merge_edges(edges, begin)
        end, edges.size = edges.size, begin
        if end == begin:
            return FALSE
        if end == begin + 2:
            return self.both(edges.at[begin], edges.at[begin + 1])
        self._pool.push(DECISION)
        for i in range(begin, end, 2):
            push_pair(self._pool, edges.at[i + 1], edges.at[i])
        return self._unique()

    def _merge_edges(self, edges: LongList, begin: int) -> int:
        """Sorts the edges by child, and makes one of those that share a child."""
        sort_pairs(edges, begin)
        kept = first = begin
        while first < edges.size:
            child, leaf, end = edges.at[first], edges.at[first + 1], first + 2
            while end < edges.size and edges.at[end] == child:
                end += 2
            if end > first + 2:
                for i in range(first + 1, end, 2):
                    for j in range(self._start.at[edges.at[i]] + 1, self._end(edges.at[i])):
                        self._ranges.push(self._pool.at[j])
                unite_ranges(self._ranges)
                leaf = self.leaf(self._kind(leaf) - LEAF_OF, self._ranges)
            edges.at[kept], edges.at[kept + 1] = child, leaf
            kept, first = kept + 2, end
        edges.size = kept
        return 0

    def _kind(self, node: int) -> int:
        return self._pool.at[self._start.at[node]]

    def _end(self, node: int) -> int:
        return self._start.at[node + 1]

    # The table

    def _unique(self) -> int:
        """The node whose items have just been pushed on the pool, or an earlier one like it."""
        if self._pool.size > MAX_ITEMS:
            raise OutOfMemory("the diagram has more than 2^30 arcs")
        node = self.node_count()
        self._start.push(self._pool.size)
        self.deadline.spend(12 + self._pool.size - self._start.at[node])
        slot = self._slot_of(node)
        if self._slots.at[slot]:
            self._start.size -= 1
            self._pool.size = self._start.at[node]
            return self._slots.at[slot]
        self._slots.at[slot] = node
        if 2 * node > self._slots.size:
            self._grow()
        return node

    def _slot_of(self, node: int) -> int:
        """The slot that holds a node with the same items, or else the empty one for it."""
        pool, first = self._pool.at, self._start.at[node]
        length, code = self._end(node) - first, 1
        for i in range(first, first + length):
            code = mix(code, word_of(pool[i]))
        slot = signed_of(mix(code, 0)) & (self._slots.size - 1)
        while self._slots.at[slot]:
            other = self._start.at[self._slots.at[slot]]
            if self._end(self._slots.at[slot]) - other == length:
                i = 0
                while i < length and pool[first + i] == pool[other + i]:
                    i += 1
                if i == length:
                    break
            slot = (slot + 1) & (self._slots.size - 1)
        return slot

    def _grow(self) -> int:
        size, self._slots.size = 2 * self._slots.size, 0
        self._slots.resize(size)
        for node in range(FIRST_LEAF, self.node_count()):
            self._slots.at[self._slot_of(node)] = node
            self.deadline.spend(12)
        return 0

    # The diagram

    def finish(self, root: int) -> Diagram:
        """The diagram of a node. A conjunction that only one other uses becomes part of that."""
        diagram, number, pending = Diagram(), self._uses(root), IntList()
        self._copy_leaves(diagram, number)
        diagram.first_item.push(0)
        for node in range(FIRST_LEAF, root + 1):
            if self._kind(node) >= LEAF_OF or number.at[node] == 0:
                continue
            if self._kind(node) == CONJUNCTION and number.at[node] == 1:
                number.at[node] = -1
                continue
            diagram.items.push(self._kind(node))
            pending.push(node)
            while pending.size:
                part = pending.pop()
                for i in range(self._start.at[part] + 1, self._end(part)):
                    if number.at[self._pool.at[i]] < 0:
                        pending.push(self._pool.at[i])
                    else:
                        diagram.items.push(number.at[self._pool.at[i]])
                self.deadline.spend(4 + self._end(part) - self._start.at[part])
            number.at[node] = diagram.node_count()
            diagram.first_item.push(diagram.items.size)
        diagram.root = number.at[root]
        return diagram

    def _uses(self, root: int) -> IntList:
        """For each node: 0 if it is not below the root, 1 if only one conjunction has it, or 2."""
        uses = IntList()
        uses.resize(self.node_count())
        uses.at[root] = 2
        for node in range(root, TRUE, -1):
            if uses.at[node] and self._kind(node) < LEAF_OF:
                for i in range(self._start.at[node] + 1, self._end(node)):
                    is_shared = uses.at[self._pool.at[i]] or self._kind(node) == DECISION
                    uses.at[self._pool.at[i]] = 2 if is_shared else 1
                self.deadline.spend(self._end(node) - self._start.at[node])
        return uses

    def _copy_leaves(self, diagram: Diagram, number: IntList) -> int:
        """Copies the leaves in use, by variable, and gives each its `number`."""
        leaves = new_pairs()
        for node in range(FIRST_LEAF, self.node_count()):
            if number.at[node] and self._kind(node) >= LEAF_OF:
                push_pair(leaves, self._kind(node) - LEAF_OF, node)
        sort_pairs(leaves, 0)
        number.at[FALSE], number.at[TRUE] = FALSE, TRUE
        diagram.first_range.resize(FIRST_LEAF + 1)
        i = 0
        for x in range(self.variable_count + 1):
            diagram.first_leaf.push(diagram.first_inner())
            while i < leaves.size and leaves.at[i] == x:
                node, i = leaves.at[i + 1], i + 2
                number.at[node] = diagram.first_inner()
                for j in range(self._start.at[node] + 1, self._end(node)):
                    diagram.ranges.push(self._pool.at[j])
                diagram.first_range.push(diagram.ranges.size)
        return 0

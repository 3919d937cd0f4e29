"""The elimination tree under rotations, on which the annealers of width and of table size work."""

from __future__ import annotations

import cython

if not cython.compiled:
    from tdsolve._native.arrays import IntList, Memory
    from tdsolve._native.rng import Rng


class EliminationTree(Memory):
    """A tree in which each vertex is eliminated after its subtree. Vertex n is above the roots.

    A *rotation* swaps a vertex with its parent, and changes only one bag. A subclass keeps the
    bags, and decides in `_swap` which rotations are made.
    """

    rng: Rng

    def __init__(self, n: int) -> None:
        self.n = n
        # A vertex's children are a doubly linked list, which starts at `child`.
        self.parent, self.child = self.ints(n), self.ints(n + 1, -1)
        self.after, self.before = self.ints(n), self.ints(n)
        self.is_moving = self.ints(n)  # whether a child follows its grandparent in this rotation

    def _attach(self, vertex: int, parent: int) -> None:
        sibling = self.child[parent]
        self.parent[vertex], self.after[vertex], self.before[vertex] = parent, sibling, -1
        self.child[parent] = vertex
        if sibling >= 0:
            self.before[sibling] = vertex

    def _detach(self, vertex: int) -> None:
        before, after = self.before[vertex], self.after[vertex]
        if before >= 0:
            self.after[before] = after
        else:
            self.child[self.parent[vertex]] = after
        if after >= 0:
            self.before[after] = before

    def _relink(self, lower: int, upper: int) -> None:
        """Puts a vertex above its parent, which takes the children that `is_moving` marks."""
        self._detach(lower)
        self._detach(upper)
        other = self.child[lower]
        while other >= 0:
            following = self.after[other]
            if self.is_moving[other]:
                self._detach(other)
                self._attach(other, upper)
            other = following
        self._attach(lower, self.parent[upper])
        self._attach(upper, lower)

    def _swap(self, lower: int) -> bool:
        """Rotates a vertex above its parent, if the Metropolis rule allows."""
        raise NotImplementedError

    def _some_child(self, vertex: int) -> int:
        choice = self.child[vertex]
        count, other = 1, self.after[choice]
        while other >= 0:
            count += 1
            if self.rng.below(count) == 0:
                choice = other
            other = self.after[other]
        return choice

    def _move(self) -> int:
        """Sinks or lifts one vertex as far as it goes: a single step seldom leaves its bag."""
        vertex = self.rng.below(self.n)
        moved = True
        if self.rng.below(2):
            while moved and self.child[vertex] >= 0:
                moved = self._swap(self._some_child(vertex))
        else:
            while moved:
                moved = self._swap(vertex)
        return 0

    def _list_top_down(self, queue: IntList) -> int:
        """Fills a list with vertex n, and then the others with parents before children."""
        queue.size = 0
        queue.push(self.n)
        for index in range(self.n):
            other = self.child[queue.at[index]]
            while other >= 0:
                queue.push(other)
                other = self.after[other]
        return 0

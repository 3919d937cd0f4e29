"""Simulated annealing on elimination trees, to lower the width of an elimination order."""

from __future__ import annotations

import cython

if not cython.compiled:
    from math import exp, log

    from tdsolve._native.arrays import IntList
    from tdsolve._native.bits import bit, drop_lowest, lowest_bit, popcount
    from tdsolve._native.deadline import Deadline
    from tdsolve._native.rng import Rng
    from tdsolve.decomp.graphs.adjacency import Adjacency
    from tdsolve.decomp.heuristics.elimination_tree import EliminationTree

STAGES = 16
DRAWS = 1024  # of how far the cost may rise, tabulated


class Annealer(EliminationTree):
    """An elimination tree whose bags are bitsets, with a cost for each size of bag.

    The cost of a rotation is found in O(n / 64) word operations for each child of the two vertices.
    """

    def __init__(self, graph: Adjacency, order: list[int], rng: Rng, deadline: Deadline) -> None:
        self.deadline, self.rng = deadline, rng
        n = graph.n
        EliminationTree.__init__(self, n)
        self.span = (n + 63) >> 6
        self.work = self.width = 0
        self.rows = Adjacency.matrix(graph, self)
        # From `v * span`, the bitset of v's neighbours at the time that it is eliminated.
        self.higher, self.trial = self.words(n * self.span), self.words(self.span)
        # The size of each vertex's `higher` set, and how many vertices have each size.
        self.size, self.size_counts = self.ints(n), self.ints(n)
        self.cost, self.threshold = self.reals(n), self.reals(DRAWS)
        for draw in range(DRAWS):
            self.threshold[draw] = -log((draw + 0.5) / DRAWS)
        self._build_tree(order)
        self.best_width, self.best_order = self.width, order

    def _build_tree(self, order: list[int]) -> int:
        span, higher, later = self.span, self.higher, self.trial
        position = self.ints(self.n + 1, self.n)
        for step in range(self.n):
            vertex = order[step]
            position[vertex] = step
            later[vertex >> 6] |= bit(vertex)
        for vertex in order:
            later[vertex >> 6] &= ~bit(vertex)
            parent = self.n
            for i in range(span):
                word = (higher[vertex * span + i] | self.rows[vertex * span + i]) & later[i]
                higher[vertex * span + i] = word
                self.size[vertex] += popcount(word)
                while word:
                    if position[64 * i + lowest_bit(word)] < position[parent]:
                        parent = 64 * i + lowest_bit(word)
                    word = drop_lowest(word)
            self._attach(vertex, parent)
            if parent < self.n:
                for i in range(span):
                    higher[parent * span + i] |= higher[vertex * span + i]
            self.size_counts[self.size[vertex]] += 1
            self.width = max(self.width, self.size[vertex])
            self.deadline.spend(span + self.size[vertex])
        return 0

    def _is_adjacent(self, vertex: int, ancestor: int) -> bool:
        return self.higher[vertex * self.span + (ancestor >> 6)] & bit(ancestor) != 0

    def _try(self, lower: int, upper: int) -> int:
        """Leaves in `trial` the `higher` set of `upper` after a rotation, and returns its size."""
        span, higher, trial = self.span, self.higher, self.trial
        for i in range(span):
            trial[i] = self.rows[upper * span + i] & higher[upper * span + i]
        for side in range(2):
            other = self.child[lower if side else upper]
            while other >= 0:
                self.work += 2
                self.is_moving[other] = other != lower and self._is_adjacent(other, upper)
                if self.is_moving[other]:
                    self.work += span
                    for i in range(span):
                        trial[i] |= higher[other * span + i]
                other = self.after[other]
        trial[upper >> 6] &= ~bit(upper)
        trial[lower >> 6] |= bit(lower)
        size = 0
        for i in range(span):
            size += popcount(trial[i])
        self.work += 20 + 2 * span
        return size

    def _rotate(self, lower: int, upper: int, size: int) -> None:
        span, higher = self.span, self.higher
        for i in range(span):
            higher[lower * span + i] = higher[upper * span + i]
            higher[upper * span + i] = self.trial[i]
        self.size_counts[self.size[lower]] -= 1
        self.size_counts[size] += 1
        self.size[lower], self.size[upper] = self.size[upper], size
        self.width = max(self.width, size)
        while not self.size_counts[self.width]:
            self.width -= 1
        self._relink(lower, upper)

    def _swap(self, lower: int) -> bool:
        upper = self.parent[lower]
        if upper == self.n:
            return False
        size = self._try(lower, upper)
        if size > self.size[lower]:
            rise = self.cost[size] - self.cost[self.size[lower]]
            if rise > self.threshold[self.rng.below(DRAWS)]:
                return False
        self._rotate(lower, upper, size)
        return True

    def order(self) -> list[int]:
        """The current tree, children before parents."""
        queue = IntList()
        self._list_top_down(queue)
        return queue.to_list()[:0:-1]

    def cool(self, first: float, last: float, scale: float, work: int) -> int:
        """Anneals, as the cost of a set of the best width rises from `first` to `last`.

        The cost is e times lower for each `scale` vertices fewer.
        """
        for stage in range(STAGES):
            peak = first * exp(log(last / first) * stage / STAGES)
            for size in range(self.n):
                excess = (size - self.best_width) / scale
                self.cost[size] = peak * (exp(excess) if excess < 5 else 30 * excess)
            self._run(work // STAGES)
        return 0

    def _run(self, work: int) -> int:
        self.work = 0
        while self.work < work:
            before = self.work
            self.work += 5
            self._move()
            if self.width < self.best_width:
                self.best_width, self.best_order = self.width, self.order()
            self.deadline.spend(self.work - before)
        return 0

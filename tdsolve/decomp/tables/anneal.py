"""Simulated annealing on elimination trees, to lower the total table size of an order."""

from __future__ import annotations

import cython

if not cython.compiled:
    from math import exp2, log2

    from tdsolve._native.arrays import IntList
    from tdsolve._native.deadline import Deadline
    from tdsolve._native.rng import Rng
    from tdsolve.decomp.graphs.adjacency import Adjacency
    from tdsolve.decomp.graphs.list_pool import ListPool
    from tdsolve.decomp.heuristics.elimination_tree import EliminationTree

STAGES = 16
DRAWS = 64  # of how far the size may rise, tabulated


class TableAnnealer(EliminationTree):
    """An elimination tree whose bags are lists, with the size of each one's table.

    The *separator* of a vertex is its neighbours at the time that it is eliminated; with the vertex
    they are its bag. A rotation changes one separator, and takes time for those of the two
    vertices' children. No vertex rises above one in `last` unless it is there too, and `order`
    must end with those.

    `best_bits` is the logarithm of the total table size of `best_order()`, over the bags that are
    inside no other. The Metropolis rule is applied to the logarithm of the size of the two tables
    that a rotation changes, so that small and large ones are put in order at one temperature.
    """

    def __init__(
        self,
        graph: Adjacency,
        bits: list[float],
        last: list[int],
        order: list[int],
        deadline: Deadline,
    ) -> None:
        n = graph.n
        EliminationTree.__init__(self, n)
        self.graph, self.deadline = graph, deadline
        self.separator, self.trial = ListPool(n), self.ints(n)
        self.bits, self.separator_bits = self.reals(n), self.reals(n)
        self.is_last, self.mark = self.ints(n), self.longs(n)
        self.ratio, self.queue = self.reals(DRAWS), IntList()
        self.stamp = self.work = 0
        for vertex in range(self.n):
            self.bits[vertex] = bits[vertex]
        for vertex in last:
            self.is_last[vertex] = True
        self._build_tree(order)
        self.best_bits = self._total_bits()
        self._list_top_down(self.queue)

    def best_order(self) -> list[int]:
        """The best order met. It has children before parents, and ends with `last`."""
        order = self.queue.to_list()[:0:-1]
        return sorted(order, key=self._waits)

    def _waits(self, vertex: int) -> bool:
        return self.is_last[vertex] != 0

    def _build_tree(self, order: list[int]) -> int:
        graph, separator = self.graph, self.separator
        position = self.ints(self.n + 1, self.n)
        for step in range(self.n):
            position[order[step]] = step
        for vertex in order:
            self.stamp += 1
            self.mark[vertex] = self.stamp
            self.trial_size = 0
            other = self.child[vertex]
            while other >= 0:
                self._take_separator(other)
                other = self.after[other]
            for i in range(graph.first[vertex], graph.first[vertex + 1]):
                if position[graph.to[i]] > position[vertex]:
                    self._take(graph.to[i])
            parent = self.n
            for i in range(self.trial_size):
                if position[self.trial[i]] < position[parent]:
                    parent = self.trial[i]
            self._store_trial(vertex, self._trial_bits())
            self._attach(vertex, parent)
            self.deadline.spend(30 + graph.degree(vertex) + 2 * separator.size[vertex])
        return 0

    # The separator on trial

    def _take(self, vertex: int) -> None:
        self.trial[self.trial_size] = vertex
        self.trial_size += self.mark[vertex] != self.stamp
        self.mark[vertex] = self.stamp

    def _take_separator(self, vertex: int) -> None:
        items, mark, trial = self.separator.items.at, self.mark, self.trial
        start, stamp, size = self.separator.start[vertex], self.stamp, self.trial_size
        for i in range(start, start + self.separator.size[vertex]):
            member = items[i]
            trial[size] = member
            size += mark[member] != stamp
            mark[member] = stamp
        self.trial_size = size
        self.work += 4 + self.separator.size[vertex]

    def _trial_bits(self) -> float:
        total = 0.0
        for i in range(self.trial_size):
            total += self.bits[self.trial[i]]
        return total

    def _store_trial(self, vertex: int, bits: float) -> int:
        separator = self.separator
        separator.reserve(vertex, self.trial_size)
        items, start = separator.items.at, separator.start[vertex]
        for i in range(self.trial_size):
            items[start + i] = self.trial[i]
        separator.size[vertex], self.separator_bits[vertex] = self.trial_size, bits
        return 0

    def _try(self, lower: int, upper: int) -> None:
        """Leaves in `trial` the separator that `upper` would have below `lower`."""
        graph, separator = self.graph, self.separator
        self.stamp += 2
        items, start, above = separator.items.at, separator.start[upper], self.stamp - 1
        for i in range(start, start + separator.size[upper]):
            self.mark[items[i]] = above
        self.mark[upper], self.trial_size = self.stamp, 0
        self._take(lower)
        for i in range(graph.first[upper], graph.first[upper + 1]):
            if self.mark[graph.to[i]] == above:
                self._take(graph.to[i])
        other = self.child[upper]
        while other >= 0:
            if other != lower:
                self._take_separator(other)
            other = self.after[other]
        other = self.child[lower]
        while other >= 0:
            self.is_moving[other] = separator.holds(other, upper)
            if self.is_moving[other]:
                self._take_separator(other)
            self.work += 6
            other = self.after[other]
        self.work += 60 + 2 * separator.size[upper] + graph.degree(upper)

    # Moves

    def _swap(self, lower: int) -> bool:
        upper = self.parent[lower]
        if upper == self.n or self.is_last[upper] > self.is_last[lower]:
            return False
        self._try(lower, upper)
        bits = self._trial_bits()
        # Both sides are over the size of the upper vertex's separator.
        above, own = self.separator_bits[upper], self.bits[lower]
        old = exp2(self.separator_bits[lower] + own - above) + exp2(self.bits[upper])
        new = exp2(bits + self.bits[upper] - above) + exp2(own)
        if new > old * self.ratio[self.rng.below(DRAWS)]:
            return False
        self.separator.swap(lower, upper)
        self.separator_bits[lower] = self.separator_bits[upper]
        self._store_trial(upper, bits)
        self._relink(lower, upper)
        self.work += 30
        return True

    # The best order

    def _is_maximal(self, vertex: int) -> bool:
        other = self.child[vertex]
        while other >= 0 and self.separator.size[other] <= self.separator.size[vertex]:
            other = self.after[other]
        return other < 0

    def _total_bits(self) -> float:
        peak = total = 0.0
        for vertex in range(self.n):
            peak = max(peak, self.separator_bits[vertex] + self.bits[vertex])
        for vertex in range(self.n):
            if self._is_maximal(vertex):
                total += exp2(self.separator_bits[vertex] + self.bits[vertex] - peak)
        return peak + log2(total) if self.n else 0.0

    def cool(self, rng: Rng, first: float, last: float, work: int) -> int:
        """Anneals from temperature `first` to `last`, and then on to nearly 0."""
        self.rng = rng
        start = self.deadline.work
        for stage in range(STAGES):
            progress = stage / (STAGES - 1.0)
            temperature = (
                first * exp2(log2(last / first) * progress) * min(1.0, 6.01 - 6 * progress)
            )
            for draw in range(DRAWS):
                self.ratio[draw] = exp2(-temperature * log2((draw + 0.5) / DRAWS))
            self.deadline.spend(4 * DRAWS)
            self._run(start + work // STAGES * (stage + 1))
        return 0

    def _run(self, end: int) -> int:
        while self.deadline.work <= end:
            for _ in range(1 + self.n // 2):
                self.work = 20
                self._move()
                self.deadline.spend(self.work >> 2)  # `work` counts steps of about a nanosecond
                if self.deadline.work > end:
                    break
            bits = self._total_bits()
            if bits < self.best_bits - 1e-12:
                self.best_bits = bits
                self._list_top_down(self.queue)
            self.deadline.spend(3 * self.n)
        return 0

"""Orders that move one front across a long, thin graph, where greedy orders open many."""

from __future__ import annotations

import cython

if not cython.compiled:
    from tdsolve._native.arrays import Memory
    from tdsolve._native.deadline import Deadline
    from tdsolve._native.rng import Rng
    from tdsolve.decomp.adjacency import Adjacency
    from tdsolve.decomp.heap import Heap


class Sweep(Memory):
    """Starts at one end of a connected graph, after Sloan (1986).

    The next vertex widens the front little, and lies near the start and far from the other end.
    The weights of the three are drawn at random.
    """

    def __init__(self, graph: Adjacency, rng: Rng, deadline: Deadline) -> None:
        n = graph.n
        self.graph, self.rng, self.deadline = graph, rng, deadline
        self.front = Heap(n)
        self.near, self.far = self.ints(n), self.ints(n)
        self.unseen, self.seen = self.ints(n), self.ints(n)
        self.thrift = (1, 2, 4, 16, n)[rng.below(5)]
        self.push, self.pull = ((1, 0), (0, 1), (1, 1), (0, 0))[rng.below(4)]
        self.clock = 0

    def _rank(self, vertex: int) -> None:
        place = self.push * self.near[vertex] - self.pull * self.far[vertex]
        self.front.put(vertex, self.thrift * self.unseen[vertex] + place, self.seen[vertex])

    def _see(self, vertex: int) -> int:
        graph = self.graph
        self.clock += 1
        self.seen[vertex] = self.clock
        self._rank(vertex)
        for i in range(graph.first[vertex], graph.first[vertex + 1]):
            self.unseen[graph.to[i]] -= 1
            if self.front.holds(graph.to[i]):
                self._rank(graph.to[i])
        return self.deadline.spend(20 + 6 * graph.degree(vertex))

    def order(self, max_width: int) -> list[int]:
        """An elimination order. It is cut short when the front exceeds `max_width`."""
        graph = self.graph
        start = graph.distances(self.rng.below(graph.n), self.near, self.unseen)
        graph.distances(graph.distances(start, self.near, self.unseen), self.far, self.unseen)
        self.deadline.spend(3 * graph.size)
        for vertex in range(graph.n):
            self.unseen[vertex] = graph.degree(vertex)
        self._see(start)
        order = []
        while 0 < self.front.size <= max_width:
            vertex = self.front.pop()
            order.append(vertex)
            for i in range(graph.first[vertex], graph.first[vertex + 1]):
                if not self.seen[graph.to[i]]:
                    self._see(graph.to[i])
        return order

"""Subtour elimination and rounded capacity cuts for `circuit`."""

from __future__ import annotations

from tdsolve._native.arrays import IntList, LongList, Memory
from tdsolve.relaxation.cuts.resources import CircuitResource
from tdsolve.relaxation.forms import CONSTANT, UNIT, Form, weighted_sum
from tdsolve.relaxation.program import IntegerProgram

_MIN_VIOLATION = 0.02


class SubtourSeparator(Memory):
    """Finds sets of vertices that too few arcs leave.

    The circuit leaves a set once if it visits a vertex inside and one outside, and as often as the
    capacity requires if the set holds only customers. From each vertex a set grows by the vertex
    most attached to it, which finds every disconnected part and most small cuts. O(n³).
    """

    def __init__(
        self,
        program: IntegerProgram,
        count: int,
        arcs: dict[tuple[int, int], Form],
        resources: list[CircuitResource],
    ) -> None:
        self._program, self._count, self._arcs, self._resources = program, count, arcs, resources
        self._term_arc, self._term_column = IntList(), IntList()
        self._term_coefficient = LongList()
        for (tail, head), form in arcs.items():
            for column, coefficient in form.items():
                self._term_arc.push(tail * count + head)
                self._term_column.push(column)
                self._term_coefficient.push(coefficient)
        self._flow = self.reals(count * count)
        self._attachment = self.reals(count)  # the flow between a vertex and the set
        self._order = self.ints(count)  # the set's vertices as they joined
        self._state = self.ints(count)  # 0 if a vertex may join, 1 if it has, and 2 if it may not
        self._demand = self.longs(count)
        self._found: dict[tuple[frozenset[int], int], float] = {}

    def cuts(self, limit: int) -> list[Form]:
        """The most violated cuts at the program's point, each as `form <= 0`."""
        program, n = self._program, self._count
        for arc in range(n * n):
            self._flow[arc] = 0
        for i in range(self._term_arc.size):
            column = self._term_column.at[i]
            value = 1.0 if column < 0 else program.point[column]
            self._flow[self._term_arc.at[i]] += self._term_coefficient.at[i] * value
        self._found.clear()
        for demands, capacity in [CircuitResource({}, 0), *self._resources]:
            for vertex in range(n):
                self._demand[vertex] = demands.get(vertex, 0)
                self._state[vertex] = 2 if capacity and vertex not in demands else 0
            for vertex in range(n):
                if self._state[vertex] == 0:
                    self._grow(vertex, capacity)
        best = sorted(self._found, key=self._found.__getitem__, reverse=True)[:limit]
        return [self._cut(inside, need) for inside, need in best]

    def _grow(self, seed: int, capacity: int) -> int:
        """Notes the most violated of the sets that grow from the seed. A capacity of 0 is none."""
        n, flow, state, attachment = self._count, self._flow, self._state, self._attachment
        for other in range(n):
            attachment[other] = 0
        vertex, size, load, inner, loop_inside = seed, 0, 0, 0.0, 1.0
        worst, best_size, best_need = _MIN_VIOLATION, 0, 0
        while vertex >= 0 and size < n - 1:
            self._order[size], state[vertex] = vertex, 1
            size += 1
            load += self._demand[vertex]
            loop = flow[vertex * n + vertex]
            inner, loop_inside = inner + attachment[vertex] + loop, min(loop_inside, loop)
            following, loop_outside = -1, 1.0
            for other in range(n):
                attachment[other] += flow[vertex * n + other] + flow[other * n + vertex]
                if state[other] != 1:
                    loop_outside = min(loop_outside, flow[other * n + other])
                if state[other] == 0 and (
                    following < 0 or attachment[other] > attachment[following]
                ):
                    following = other
            need = -(-load // capacity) if capacity else 0
            violation = (need if need > 1 else 1 - loop_inside - loop_outside) - (size - inner)
            if violation > worst + 1e-6:
                worst, best_size, best_need = violation, size, max(need, 1)
            vertex = following
        for other in range(size):
            state[self._order[other]] = 0
        if best_size:
            self._found[frozenset([self._order[i] for i in range(best_size)]), best_need] = worst
        return self._program.deadline.spend(size * n + 100)

    def _cut(self, inside: frozenset[int], need: int) -> Form:
        """`need` arcs leave the set. As many enter it, so the smaller side states the cut."""
        n, arcs = self._count, self._arcs
        sides = [sorted(inside), [vertex for vertex in range(n) if vertex not in inside]]
        side = min(sides, key=len)
        self._program.deadline.spend(2000 + 80 * len(side) ** 2)
        parts = [(1, arcs[i, j]) for i in side for j in side if (i, j) in arcs]
        parts.append((need - len(side), UNIT))
        for vertices in sides if need == 1 else ():
            loops = [(self._flow[v * n + v], (v, v) in arcs, v) for v in vertices]
            most_visited = min(loops)[2]
            parts.append((-1, arcs.get((most_visited, most_visited), {CONSTANT: 0})))
        return weighted_sum(parts)

"""Explanations of `circuit`: a set of vertices that the tour enters and cannot leave.

Source: Francis and Stuckey, "Explaining Circuit Propagation", Constraints, 2014.
"""

from __future__ import annotations

from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.learning.explainers.all_different import AllDifferentExplainer
from tdsolve.learning.reason import Reason
from tdsolve.model.constraints.comparison import AllDifferent
from tdsolve.model.constraints.connection import Circuit


class CircuitExplainer(AllDifferentExplainer):
    """Looks for a set with no arc out of it, and a needed vertex both inside and outside.

    A vertex is *needed* if it is not its own successor, or if it is another's. The reasons of
    `allDifferent` serve too.
    """

    def __init__(self, reason: Reason, constraint: Circuit, propagator: BasePropagator) -> None:
        AllDifferentExplainer.__init__(self, reason, AllDifferent(constraint.terms), propagator)
        self.start = constraint.start
        self._witnesses = self.ints(self.count)  # the vertex whose domain makes it needed, or -1
        self._inside, self._stack = self.ints(self.count), self.ints(self.count)

    def explain(self) -> bool:
        if self.explain_by_pair():
            return True
        reason, witnesses, needed, entered = self.reason, self._witnesses, -1, -1
        for vertex in range(self.count):
            may_loop = reason.contains(self.scope[vertex], self.start + vertex)
            witnesses[vertex] = -1 if may_loop else vertex
        for vertex in range(self.count):
            x = self.scope[vertex]
            if witnesses[vertex] == vertex:
                needed = vertex
                if reason.is_fixed(x):
                    head = reason.min(x) - self.start
                    witnesses[head] = vertex if witnesses[head] < 0 else witnesses[head]
                    entered = head if x == reason.focus else entered
        if entered >= 0 and self._close_from(entered) and self._require_closed():
            return True
        if needed >= 0 and self._close_from(needed) and self._require_closed():
            return True
        if needed >= 0 and self._close_against(needed) and self._require_closed():
            return True
        return self.explain_by_hall_set()

    def _close_from(self, root: int) -> bool:
        """Makes the set all that the root can reach. Returns whether it leaves any out."""
        reason, inside, size, reached = self.reason, self._inside, 1, 1
        for vertex in range(self.count):
            inside[vertex] = vertex == root
        self._stack[0] = root
        while size and reached < self.count:
            size -= 1
            x = self.scope[self._stack[size]]
            value, last = reason.min(x), reason.max(x)
            while value <= last:
                head = value - self.start
                if not inside[head]:
                    inside[head], self._stack[size] = True, head
                    size, reached = size + 1, reached + 1
                reason.work += 4
                value = reason.next_value(x, value)
        return reached < self.count

    def _close_against(self, root: int) -> bool:
        """Makes the set all that cannot reach the root. Returns whether there is any."""
        inside, size, left = self._inside, 1, self.count - 1
        for vertex in range(self.count):
            inside[vertex] = vertex != root
        self._stack[0] = root
        while size and left:
            size -= 1
            value = self.start + self._stack[size]
            self.reason.work += 2 * self.count
            for vertex in range(self.count):
                if inside[vertex] and self.reason.contains(self.scope[vertex], value):
                    inside[vertex], self._stack[size] = False, vertex
                    size, left = size + 1, left - 1
        return left > 0

    def _require_closed(self) -> bool:
        reason, inside = self.reason, self._inside
        within, without = self._needed_vertex(True), self._needed_vertex(False)
        if within < 0 or without < 0:
            return False
        self._require_needed(within)
        self._require_needed(without)
        for vertex in range(self.count):
            x = self.scope[vertex]
            if inside[vertex] and reason.is_fixed(x):
                reason.bounds(x)
            elif inside[vertex]:
                reason.work += 3 * self.count
                for head in range(self.count):
                    if not inside[head]:
                        reason.differs(x, self.start + head)
        return True

    def _needed_vertex(self, is_inside: bool) -> int:
        """One on that side of the set, if possible one that needs no literal; or -1."""
        found, items = -1, self.reason.items
        for vertex in range(self.count):
            if self._inside[vertex] == is_inside and self._witnesses[vertex] >= 0:
                start, found = items.size, vertex
                self._require_needed(vertex)
                is_free, items.size = items.size == start, start
                if is_free:
                    break
        return found

    def _require_needed(self, vertex: int) -> int:
        witness = self._witnesses[vertex]
        if witness == vertex:
            return self.reason.differs(self.scope[vertex], self.start + vertex)
        return self.reason.bounds(self.scope[witness])

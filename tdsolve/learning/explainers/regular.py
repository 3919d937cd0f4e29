"""Explanations of `regular` and `mdd`: a cut through the unrolled automaton.

Source: Gange, Stuckey and Szymanek, "MDD Propagators with Explanation", Constraints, 2011.
"""

from __future__ import annotations

import cython

from tdsolve.consistency.propagators.table.regular import LayeredGraph
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.reason import Reason
from tdsolve.model.constraints.generic import Regular

if not cython.compiled:
    from tdsolve._native.bits import bit
    from tdsolve.consistency.propagators.table.regular import ARC, INDEX, SOURCE, TARGET


class RegularExplainer(Explainer):
    """Going backwards, it excludes only the values that would complete a path from the start.

    It reads the arcs of the propagator, dead ones too, in O(arcs).
    """

    def __init__(self, reason: Reason, constraint: Regular, propagator: LayeredGraph) -> None:
        self.graph = propagator
        graph = self.graph
        Explainer.__init__(self, reason, graph.arcs.size // ARC)
        self._first_node = self.ints(graph.arity + 2)
        widest = 1
        for layer in range(graph.arity + 1):
            cells = graph.first_cell[layer + 1] - graph.first_cell[layer]
            self._first_node[layer + 1] = self._first_node[layer] + 64 * cells
        self._first_arc = self.ints(graph.arity + 1, graph.arcs.size // ARC)
        for layer in range(graph.arity):
            self._first_arc[layer] = graph.first_arc[layer] // ARC
            widest = max(widest, self.reason.store.word_count(graph.scope[layer]))
        self._values = self.words(widest)
        # By node: the stamp of the last call in which it was reached, or in which it led on.
        self._reached = self.longs(self._first_node[graph.arity + 1])
        self._leads_on = self.longs(self._first_node[graph.arity + 1])
        self._stamp = 0

    def explain(self) -> bool:
        self._stamp += 1
        self._reached[0] = self._stamp
        for layer in range(self.graph.arity):
            if self._advance(layer) and layer == self.graph.arity - 1:
                return False
        for layer in range(self.graph.arity - 1, -1, -1):
            self._cut(layer)
        return True

    def _advance(self, layer: int) -> bool:
        """Returns whether it has reached any node after the layer."""
        arcs, x, values = self.graph.arcs.at, self.graph.scope[layer], self._values
        sources, targets, found = self._first_node[layer], self._first_node[layer + 1], False
        for word in range(self.reason.store.word_count(x)):
            values[word] = self.reason.word(x, word)
        for arc in range(self._first_arc[layer], self._first_arc[layer + 1]):
            index = arcs[ARC * arc + INDEX]
            if self._reached[sources + arcs[ARC * arc + SOURCE]] == self._stamp:
                if values[index >> 6] & bit(index):
                    self._reached[targets + arcs[ARC * arc + TARGET]], found = self._stamp, True
        return found

    def _cut(self, layer: int) -> int:
        arcs, x, values = self.graph.arcs.at, self.graph.scope[layer], self._values
        sources, targets = self._first_node[layer], self._first_node[layer + 1]
        is_last, stamp = layer == self.graph.arity - 1, self._stamp
        for word in range(self.reason.store.word_count(x)):
            values[word] = 0
        for arc in range(self._first_arc[layer], self._first_arc[layer + 1]):
            if is_last or self._leads_on[targets + arcs[ARC * arc + TARGET]] == stamp:
                if self._reached[sources + arcs[ARC * arc + SOURCE]] == stamp:
                    values[arcs[ARC * arc + INDEX] >> 6] |= bit(arcs[ARC * arc + INDEX])
        self.reason.exclude(x, values)
        for arc in range(self._first_arc[layer], self._first_arc[layer + 1]):
            if is_last or self._leads_on[targets + arcs[ARC * arc + TARGET]] == stamp:
                if not values[arcs[ARC * arc + INDEX] >> 6] & bit(arcs[ARC * arc + INDEX]):
                    self._leads_on[sources + arcs[ARC * arc + SOURCE]] = stamp
        return 0

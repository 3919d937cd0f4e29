"""Nodes of a diagram as numbers, so that a weighted count leaves the diagram as its result.

The product of two terms is their conjunction, and the sum a decision (Kimmig, Van den Broeck and
De Raedt, "Algebraic Model Counting", 2017). The integers 0 and 1 stand for FALSE and TRUE.
"""

from __future__ import annotations

from typing import Any

import cython

from tdsolve import parameters
from tdsolve.model.domain import Domain

if not cython.compiled:
    from tdsolve._native.arrays import IntList, LongList
    from tdsolve.diagram.builder import DiagramBuilder
    from tdsolve.diagram.diagram import FALSE, TRUE
    from tdsolve.diagram.pairs import new_pairs, push_pair, sort_pairs


class DiagramTerm:
    """A `node`, or if that is FALSE, the product of two terms, which has no node yet.

    A node has a `position` in the search's order of variables. If it is the leaf of one value of a
    variable that has two, `literal` tells them apart: 2x, or 2x + 1. Otherwise it is -1.
    """

    algebra: TermAlgebra
    node: int
    position: int
    literal: int
    left: DiagramTerm
    right: DiagramTerm
    addend: DiagramTerm | None  # of the last sum, which comes again and again for a free variable
    sum: DiagramTerm

    def __mul__(self, other: Any) -> Any:
        if type(other) is not DiagramTerm:
            assert other in (0, 1)
            return self if other else 0
        product = self.algebra.term(FALSE, 0, -1)
        product.left, product.right = self, other
        return product

    def __rmul__(self, other: Any) -> Any:
        return self * other

    def __add__(self, other: Any) -> Any:
        if type(other) is not DiagramTerm:
            assert other == 0
            return self
        if other is not self.addend:
            self.addend, self.sum = other, self.algebra.decision(self, other)
        return self.sum

    def __radd__(self, other: Any) -> Any:
        return self + other


class TermAlgebra:
    """Makes terms, and the nodes of their sums and products.

    A branch of the search implies many literals, and the next one mostly the same. So a product is
    a tree of conjunctions over blocks of positions, most of which other products share.
    """

    def __init__(self, builder: DiagramBuilder) -> None:
        self._builder, self._block_bits = builder, parameters.COMPILER_BLOCK_BITS
        self._first, self._second, self._stack = new_pairs(), new_pairs(), new_pairs()
        self._seen_at = IntList()  # for each literal, its last place among the first factors
        self._split_position = 0  # of the literals that `_split` found last

    def term(self, node: int, position: int, literal: int) -> DiagramTerm:
        term = DiagramTerm.__new__(DiagramTerm)
        term.algebra, term.node, term.position, term.literal = self, node, position, literal
        return term

    def leaf(self, x: int, domain: Domain) -> DiagramTerm:
        return self.term(self._builder.leaf_of(x, domain), x, -1)

    def literals(self, x: int, domain: Domain) -> tuple[DiagramTerm, DiagramTerm]:
        """The leaves of the higher and of the lower of a variable's two values."""
        self._seen_at.resize(max(self._seen_at.size, 2 * x + 2))
        high = self._builder.leaf_of(x, Domain.between(domain.high, domain.high))
        low = self._builder.leaf_of(x, Domain.between(domain.low, domain.low))
        return self.term(high, x, 2 * x), self.term(low, x, 2 * x + 1)

    def placed(self, pair: tuple[DiagramTerm, DiagramTerm], position: int) -> tuple[Any, Any]:
        """The weights of a variable's two literals, each as one leaf and one node at a position."""
        literal, leaves, rests = self._split(pair[0], pair[1])
        weights = [self.term(leaves[i], position, literal ^ i) for i in range(2)]
        for i in range(2):
            if rests[i] != TRUE:
                weights[i] *= self.term(rests[i], position, -1)
        return weights[0], weights[1]

    def node_of(self, term: Any) -> int:
        if type(term) is not DiagramTerm:
            assert term in (0, 1)
            return TRUE if term else FALSE
        self._list_factors(term, self._first)
        return self._conjunction(self._first)

    def decision(self, first: DiagramTerm, second: DiagramTerm) -> DiagramTerm:
        """The sum of two products that have opposite literals."""
        _, leaves, rests = self._split(first, second)
        push_pair(self._stack, rests[0], leaves[0])
        push_pair(self._stack, rests[1], leaves[1])
        return self.term(self._builder.decision(self._stack, 0), self._split_position, -1)

    def _split(self, first: DiagramTerm, second: DiagramTerm) -> tuple[int, list[int], list[int]]:
        """Finds opposite literals. Returns the first's, their leaves, and the nodes of the rest."""
        own, others = (
            self._list_factors(first, self._first),
            self._list_factors(second, self._second),
        )
        for i in range(len(own)):
            factor = own[i]
            if factor.literal >= 0:
                self._seen_at.at[factor.literal] = i
        chosen = opposite = -1
        for j in range(len(others)):
            factor = others[j]
            if factor.literal < 0 or (chosen >= 0 and factor.position >= self._split_position):
                continue
            i = self._seen_at.at[factor.literal ^ 1]
            if i < len(own) and cython.cast(DiagramTerm, own[i]).literal == factor.literal ^ 1:
                chosen, opposite, self._split_position = i, j, factor.position
        assert chosen >= 0, "the branches of a decision do not exclude each other"
        leaves = [self._first.at[2 * chosen + 1], self._second.at[2 * opposite + 1]]
        self._first.at[2 * chosen + 1] = self._second.at[2 * opposite + 1] = TRUE
        factor = own[chosen]
        return (
            factor.literal,
            leaves,
            [self._conjunction(self._first), self._conjunction(self._second)],
        )

    def _list_factors(self, term: DiagramTerm, pairs: LongList) -> list[DiagramTerm]:
        """The factors that are nodes. `pairs` gets the position and the node of each."""
        factors, pending = [], [term]
        pairs.size = 0
        while pending:
            term = pending.pop()
            while term.node == FALSE:
                pending.append(term.right)
                term = term.left
            factors.append(term)
            push_pair(pairs, term.position, term.node)
        self._builder.deadline.spend(20 + 25 * len(factors))
        return factors

    def _conjunction(self, pairs: LongList) -> int:
        """Joins the nodes of each block of positions, then those of each block of blocks."""
        sort_pairs(pairs, 0)
        at = pairs.at
        while pairs.size > 2:
            kept = i = 0
            while i < pairs.size:
                block = at[i] >> self._block_bits
                while i < pairs.size and at[i] >> self._block_bits == block:
                    push_pair(self._stack, at[i + 1], 0)
                    i += 2
                at[kept], at[kept + 1] = block, self._builder.conjunction(self._stack, 0)
                kept += 2
            pairs.size = kept
        return at[1]

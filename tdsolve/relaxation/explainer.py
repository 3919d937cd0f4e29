"""Explains to the learning search what an inequality from the relaxation has implied."""

from __future__ import annotations

from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.reason import Reason
from tdsolve.relaxation.combination import Combination


class CombinationExplainer(Explainer):
    """The bounds of columns that break the inequality, weakened as far as the excess allows.

    It keeps a copy of the inequality, which has no auxiliary column. The excess goes to the terms
    with the least coefficients first.
    """

    def __init__(self, reason: Reason, proof: Combination) -> None:
        Explainer.__init__(self, reason, 0)
        self._copy(proof)
        self._is_sorted = False

    def _copy(self, proof: Combination) -> int:
        self._program, self._bound = proof.program, proof.bound
        self._count = self.cost = proof.support.size
        self._columns, self._coefficients = self.ints(self._count), self.longs(self._count)
        self._values = self.longs(self._count)  # of the columns, in the view
        for i in range(self._count):
            self._columns[i] = proof.support.at[i]
            self._coefficients[i] = proof.coefficient[proof.support.at[i]]
        return self._program.deadline.spend(500 + self._count)

    def _sort(self) -> int:
        """Most inequalities are never asked, so this waits for the first explanation."""
        terms = [(self._columns[i], self._coefficients[i]) for i in range(self._count)]
        sizes = [abs(term[1]) for term in terms]
        order = sorted(range(self._count), key=sizes.__getitem__)
        for i in range(self._count):
            self._columns[i], self._coefficients[i] = terms[order[i]]
        self._is_sorted = True
        return self._program.deadline.spend(50 * self._count)

    def explain(self) -> bool:
        if not self._is_sorted:
            self._sort()
        program, reason, excess = self._program, self.reason, -self._bound - 1
        for i in range(self._count):
            self._values[i] = self._cheapest(self._columns[i], self._coefficients[i] > 0)
            excess += self._coefficients[i] * self._values[i]
        if excess < 0:
            raise AssertionError("tdsolve met a wrong explanation, and withholds the answer")
        for i in range(self._count):
            column, c, value = self._columns[i], self._coefficients[i], self._values[i]
            root = self._cheapest_at_root(column, c > 0)
            distance = value - root if c > 0 else root - value
            if distance == 0:
                continue
            steps = min(distance, excess // abs(c))
            excess -= steps * abs(c)
            if steps == distance:
                continue
            x, offset = program.variable[column], program.value[column]
            if not program.is_indicator[column]:
                if c > 0:
                    reason.at_least(x, offset + value - steps)
                else:
                    reason.at_most(x, offset + value + steps)
            elif c > 0:
                reason.equals(x, offset)
            else:
                reason.differs(x, offset)
        return True

    def _cheapest(self, column: int, is_low: bool) -> int:
        """A bound of a column in the view."""
        reason, x, value = self.reason, self._program.variable[column], self._program.value[column]
        if not self._program.is_indicator[column]:
            return (reason.min(x) if is_low else reason.max(x)) - value
        return reason.min(x) == value == reason.max(x) if is_low else reason.contains(x, value)

    def _cheapest_at_root(self, column: int, is_low: bool) -> int:
        """The bound of a column that needs no literal."""
        x, value = self._program.variable[column], self._program.value[column]
        low, high = self.reason.root_min(x), self.reason.root_max(x)
        if not self._program.is_indicator[column]:
            return (low if is_low else high) - value
        return low == value == high if is_low else low <= value <= high

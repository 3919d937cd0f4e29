"""Neighbourhoods in which the relaxation agrees with the best solution."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from tdsolve import parameters
from tdsolve.consistency.engine.event_log import EQ, GE, LE, NE
from tdsolve.consistency.engine.store import Store
from tdsolve.relaxation.relaxation import Relaxation


class InducedNeighbourhoods:
    """RINS (Danna, Rothberg and Le Pape, 2005), widened by the columns of least reduced cost.

    A column is kept at a bound where the root's solution and the best one both put it. The share
    of those that is freed all the same follows how hard the last neighbourhoods were.
    """

    def __init__(self, relaxation: Relaxation, seed: int) -> None:
        """The relaxation has just been solved at the root."""
        self._program, self._random = relaxation.program, Random(seed)
        point = self._program.values()
        costs = relaxation.proof.terms() if relaxation.derive() else {}
        self._at_bound = [
            (column, round(point[j]), abs(costs.get(j, 0)) + 1)
            for j in sorted(relaxation.branching_columns())
            if (column := self._program.columns[j]).variable >= 0
            and min(point[j], column.span - point[j]) < 1e-6
        ]
        self._freed_share = parameters.LP_FIRST_FREED_SHARE

    def kept(self, best: Sequence[int], store: Store) -> list[tuple[int, int, int]]:
        """The literals that define a new neighbourhood, the surest first."""
        self._program.deadline.spend(200 * len(self._at_bound))
        agreed = []
        for (x, value, span, is_indicator), z, cost in self._at_bound:
            if not is_indicator:
                literal = (x, GE, value + span) if z else (x, LE, value)
                agrees = best[x] == literal[2]
            else:
                literal = x, EQ if z else NE, value
                agrees = (best[x] == value) == bool(z) and store.is_bitset(x)
            if agrees:
                agreed.append((cost * self._random.expovariate(1), literal))
        agreed.sort(reverse=True)
        return [literal for _, literal in agreed[: int(len(agreed) * (1 - self._freed_share))]]

    def adapt(self, was_exhausted: bool) -> None:
        factor = parameters.LP_FREED_GROWTH
        self._freed_share = min(1.0, self._freed_share * (factor if was_exhausted else 1 / factor))

"""Decides one model under many sets of choices, with one clause-learning search for them all."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from tdsolve import parameters
from tdsolve.consistency.engine.event_log import GE, LE, NE
from tdsolve.learning.search import CORE, PAUSED, REFUTED
from tdsolve.model.domain import Domain
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.lcg import LearningStrategy


class Undecided(Exception):
    """The search could not tell whether the choices have a solution."""


class AssumptionSolver:
    """Takes choices as assumptions, so that what it learns holds for the next ones too.

    The query's model must not be presolved: that may remove the solutions that a choice needs.
    Setting it up may raise Infeasible.
    """

    def __init__(self, query: Query) -> None:
        self._deadline = query.deadline
        self._search = LearningStrategy(query).set_up()
        self._domains = query.model.domains

    def core(self, choices: Mapping[int, Domain], effort: float) -> set[int] | None:
        """The variables of some choices that have no solution together, or None if all have one.

        Raises Undecided after that effort, or if a choice has a hole that it cannot assume.
        """
        search, end = self._search, self._deadline.effort + effort
        literals: list[tuple[int, int, int]] = []
        for x, chosen in choices.items():
            if not (left := chosen & self._domains[x]):
                return {x}
            literals += self._literals(x, left)
        self._deadline.spend(300 * (len(choices) + len(literals)))
        search.assume(literals)
        while (state := search.run(parameters.LCG_STRIDE)) == PAUSED:
            if self._deadline.effort >= end:
                raise Undecided
        if state in (CORE, REFUTED):
            return {literals[position][0] for position in search.core} if state == CORE else set()
        values = search.values()
        if not all(values[x] in chosen for x, chosen in choices.items()):
            raise Undecided
        return None

    def _literals(self, x: int, chosen: Domain) -> Iterator[tuple[int, int, int]]:
        yield x, GE, chosen.low
        yield x, LE, chosen.high
        if len(chosen.ranges) > 1 and self._search.store.is_bitset(x):
            holes = (self._domains[x] & Domain.between(chosen.low, chosen.high)) - chosen
            yield from ((x, NE, value) for value in holes)

"""How `auto` divides its effort between the two strategies that learn clauses."""

from __future__ import annotations

from tdsolve import parameters
from tdsolve.solving.strategies.base import Strategy


class SharedWeight:
    """One weight for lazy clause generation and SAT, divided by their rates of conflicts.

    A conflict teaches both about as much. So SAT leads where the encoding is small and CaDiCaL's
    speed tells, and falls behind where the encoding is large, or is still being built.
    """

    def __init__(self, total: float) -> None:
        self._total = total
        self._efforts: dict[Strategy, float] = {}

    def add(self, strategy: Strategy) -> Strategy:
        self._efforts[strategy] = 0.0
        strategy.weight = self._total / len(self._efforts)
        strategy.on_turn = lambda effort: self._note_turn(strategy, effort)
        return strategy

    def _note_turn(self, strategy: Strategy, effort: float) -> None:
        self._efforts[strategy] += effort
        rates = {
            member: (member.statistics().get("backtracks", 0) + 1) / spent
            for member, spent in self._efforts.items()
            if spent
        }
        least = max(rates.values(), default=0) * parameters.LEARNING_MIN_RATE
        shares = {member: max(rate, least) for member, rate in rates.items()}
        for member, share in shares.items():
            member.weight = self._total * share / sum(shares.values())

"""How `auto` divides its effort between the two strategies that learn clauses."""

from __future__ import annotations

from dataclasses import dataclass

from tdsolve import parameters
from tdsolve.solving.strategies.base import Strategy


@dataclass
class _ConflictRate:
    """A strategy's conflicts and effort, in which earlier turns count ever less."""

    worth: float  # of one conflict
    conflicts: float = 0
    effort: float = 0
    counted: int = 0  # all its conflicts so far
    trial: float = 0  # the effort that is left of its trial


class SharedWeight:
    """One weight for lazy clause generation and SAT, divided by their recent rates of conflicts.

    So SAT leads where the encoding is small and CaDiCaL's speed tells, and falls behind where the
    encoding is large. Each first has a trial at an equal share, in which to set itself up.
    """

    def __init__(self, total: float) -> None:
        self._total = total
        self._records: dict[Strategy, _ConflictRate] = {}

    def add(self, strategy: Strategy, conflict_worth: float = 1) -> Strategy:
        self._records[strategy] = _ConflictRate(conflict_worth, trial=parameters.LEARNING_TRIAL)
        strategy.weight = self._total / len(self._records)
        strategy.on_turn = lambda effort: self._note_turn(strategy, effort)
        return strategy

    def _note_turn(self, strategy: Strategy, effort: float) -> None:
        record, conflicts = self._records[strategy], strategy.statistics().get("backtracks", 0)
        kept = 0.5 ** (effort / parameters.LEARNING_RATE_HALF_LIFE)
        record.conflicts = kept * record.conflicts + conflicts - record.counted
        record.effort, record.counted = kept * record.effort + effort, conflicts
        record.trial -= effort
        rates = {
            member: each.worth * (each.conflicts + 1) / each.effort
            for member, each in self._records.items()
            if each.effort
        }
        best = max(rates.values(), default=0)
        least = best * parameters.LEARNING_MIN_RATE
        shares = {
            member: best if self._records[member].trial > 0 else max(rate, least)
            for member, rate in rates.items()
        }
        for member, share in shares.items():
            member.weight = self._total * share / sum(shares.values())

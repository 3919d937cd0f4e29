"""Chooses the next neighbourhood and its size, by how the earlier ones went."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.local_search.neighbourhoods.kinds import NeighbourhoodKind
from tdsolve.local_search.neighbourhoods.parts import KeptValues
from tdsolve.model.terms import Values


@dataclass
class NeighbourhoodArm:
    """One arm of the bandit: a kind of neighbourhood, a way to keep the rest, and their record."""

    name: str
    kind: NeighbourhoodKind
    way: KeptValues
    share: float  # of the variables, to free
    used: float  # its effort, over its successes at the time
    attempts: int = 0
    successes: float = 1.0  # they fade as it makes more effort

    def freed(self, values: Values, deadline: Deadline) -> list[int]:
        """Its share of the variables that it could keep, or fewer if its kind names no more."""
        candidates = self.way.variables(values)
        wanted = int(self.share * len(candidates)) + 2
        if wanted >= len(candidates):
            return candidates
        among, freed, draws = set(candidates), dict[int, None](), 0
        limit = 200 + 20 * wanted + len(values)
        for _ in range(10):
            deadline.spend(20 * len(candidates))
            for x in islice(self.kind(values, self.share), limit - draws):
                draws += 1
                if x in among:
                    freed[x] = None
                    if len(freed) == wanted:
                        break
            if len(freed) == wanted or draws == limit:
                break
        deadline.spend(150 * draws)
        return list(freed)

    def resize(self, was_exhausted: bool) -> None:
        """Aims at neighbourhoods of which half are searched to their end, in ever finer steps."""
        self.attempts += 1
        factor = 1 + max(parameters.LNS_SIZE_STEP, 0.5 / self.attempts)
        self.share = max(1e-6, min(self.share * (factor if was_exhausted else 1 / factor), 1.0))

    def charge(self, effort: float, has_improved: bool) -> None:
        self.successes = self.successes * 0.5 ** (effort / parameters.LNS_MEMORY) + has_improved
        self.used += effort / (self.successes + parameters.LNS_EXPLORATION)


class NeighbourhoodBandit:
    """Shares the effort among its arms in proportion to their recent successes for their effort."""

    def __init__(self, ways: list[KeptValues]) -> None:
        self._ways = ways
        self.arms: list[NeighbourhoodArm] = []

    def add(self, name: str, kind: NeighbourhoodKind) -> None:
        """Adds an arm for each way to keep the rest."""
        share, used = parameters.LNS_FIRST_SHARE, self.next().used if self.arms else 0.0
        self.arms += [NeighbourhoodArm(name, kind, way, share, used) for way in self._ways]

    def has(self, name: str) -> bool:
        return any(arm.name == name for arm in self.arms)

    def next(self) -> NeighbourhoodArm:
        return min(self.arms, key=lambda arm: arm.used)

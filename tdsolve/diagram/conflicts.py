"""Finds a minimal set of choices that leaves a diagram with no solution."""

from __future__ import annotations

from collections.abc import Mapping

from tdsolve.diagram.diagram import Diagram
from tdsolve.model.domain import Domain


def minimal_conflict(diagram: Diagram, choices: Mapping[int, Domain]) -> list[int] | None:
    """The variables of such a set, or None if all the choices together have a solution.

    It is QuickXplain (Junker, 2004): k choices out of n take O(k log(n / k)) passes. Where there
    are several sets, it keeps the earlier choices and drops the later ones.
    """

    def is_refuted(variables: list[int]) -> bool:
        return not diagram.restricted({x: choices[x] for x in variables}).has_solution()

    def needed(kept: list[int], has_grown: bool, candidates: list[int]) -> list[int]:
        if has_grown and is_refuted(kept):
            return []
        if len(candidates) <= 1:
            return candidates
        first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        of_second = needed(kept + first, True, second)
        return needed(kept + of_second, bool(of_second), first) + of_second

    return needed([], True, list(choices)) if is_refuted(list(choices)) else None

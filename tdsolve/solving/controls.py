"""What steers one run besides its options: choices, a hint and a gap."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from tdsolve.model.domain import Domain


class Controls(NamedTuple):
    """The choices, the hint and the gap of one run. Variables go by their numbers.

    Only the solutions with values in the `given` domains count. Search starts from the `hint`,
    which need not be part of a solution. Optimisation stops at a `relative_gap` of `gap`.
    """

    given: Mapping[int, Domain] = MappingProxyType({})
    hint: Mapping[int, int] = MappingProxyType({})
    gap: float = 0.0


NO_CONTROLS = Controls()


def relative_gap(objective: int, bound: int) -> float:
    """How far a solution may be from the optimum, as a share of its own objective."""
    return abs(objective - bound) / max(abs(objective), 1)

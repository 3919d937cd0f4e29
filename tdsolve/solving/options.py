"""What a user can choose about a run."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tdsolve._native.system import total_memory
from tdsolve._registry import Registry
from tdsolve.decomp.bagtree import BagTree
from tdsolve.decomp.methods import METHODS as DECOMPOSITIONS
from tdsolve.errors import InputError

if TYPE_CHECKING:
    from tdsolve.model.model import Model

METHODS = ("auto", "btd", "mac", "tc", "cutset", "sat", "lcg")
CONSISTENCIES = ("ac", "bc", "sac", "sbc")
# Each is a subclass of `Brancher`.
HEURISTICS = Registry(
    "tdsolve.btd",
    {
        "dom-wdeg": "branching.dom_wdeg.PhaseSavingDomWdeg",
        "maxsd": "branching.max_sd.MaxDensity",
        "ibs": "branching.impact.ImpactBased",
        "abs": "branching.activity.ActivityBased",
        "regret": "branching.simple.Regret",
        "dom": "branching.simple.SmallestDomain",
        "random": "branching.simple.AtRandom",
    },
)
DEFAULT_MEMORY = 2 << 30


@dataclass(frozen=True)
class Options:
    """The settings of one run, checked: the command's flags, or the keywords of a call.

    `tree` is a valid decomposition of the model's graph. Tests turn `rewrite` off, or choose the
    rules of `presolve`.
    """

    method: str = "auto"
    decomposition: str | None = None
    tree: BagTree | None = None
    max_separator: int | None = None
    heuristic: str | None = None
    consistency: str | None = None
    time_limit: float | None = None
    memory_limit: int | None = None
    workers: int | None = None
    scheduler: Any = None  # the address of a Dask scheduler, or a Client
    seed: int = 0
    ignore_unconstrained: bool = False
    rewrite: bool = True
    presolve: frozenset[str] | None = None

    def __post_init__(self) -> None:
        _one_of("method", self.method, METHODS)
        for what, name, names in [
            ("decomposition", self.decomposition, DECOMPOSITIONS),
            ("heuristic", self.heuristic, HEURISTICS.places),
            ("consistency", self.consistency, CONSISTENCIES),
        ]:
            if name is not None:
                _one_of(what, name, names)
        whole_number("the seed", self.seed, -math.inf)
        for what, number, least in [
            ("the separator bound", self.max_separator, 0),
            ("the memory limit", self.memory_limit, 1),
            ("the number of workers", self.workers, 1),
        ]:
            if number is not None:
                whole_number(what, number, least)
        seconds = self.time_limit
        if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
            raise InputError(
                f"the time limit must be a positive number of seconds, not {seconds!r}"
            )
        if self.tree is not None and self.decomposition is not None:
            raise InputError(
                "give either a decomposition or the name of a method for one, not both"
            )
        if self.follows_graph and self.method not in ("auto", "btd", "tc"):
            raise InputError(f"the method {self.method} uses no decomposition")

    @property
    def follows_graph(self) -> bool:
        """Whether search must follow a decomposition of the graph as the user sees it."""
        return self.tree is not None or self.decomposition is not None

    def follows_annotations(self, model: Model) -> bool:
        """Whether the model says how to search, and these options do not say otherwise."""
        is_steered = self.follows_graph or self.heuristic or self.consistency
        may_follow = self.method in ("auto", "lcg") and not is_steered
        return bool(may_follow and model.annotations and model.annotations.search)

    def presolve_rules(self, allowed: frozenset[str]) -> frozenset[str]:
        """Those to apply, of the rules that a task allows.

        The search methods by name get none: they run as published, so that they can be compared.
        """
        if self.presolve is not None:
            return self.presolve & allowed
        return frozenset() if self.method in ("btd", "mac", "cutset") else allowed

    @property
    def maintained(self) -> str:
        """The consistency during search: auto, ac or bc."""
        level = (self.consistency or "auto").removeprefix("s")
        # bc leaves intervals where tables could be, and Tree-Clustering cannot list those.
        return "auto" if level == "bc" and self.method == "tc" else level

    @property
    def memory(self) -> int:
        """The bytes that a strategy may plan to fill with records, tables or clauses."""
        return min(self.memory_limit or min(DEFAULT_MEMORY, total_memory() * 3 // 4), 1 << 62)


def _one_of(what: str, name: object, names: Collection[str]) -> None:
    if not isinstance(name, str) or name not in names:
        raise InputError(f"unknown {what} {name!r}: choose from {', '.join(names)}")


def whole_number(what: str, number: object, least: float) -> None:
    if not isinstance(number, int) or number < least:
        bound = f" of at least {least}" if math.isfinite(least) else ""
        raise InputError(f"{what} must be a whole number{bound}, not {number!r}")

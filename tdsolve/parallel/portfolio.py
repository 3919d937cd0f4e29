"""The parallel portfolio: which strategy each worker runs."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from tdsolve.solving.options import METHODS, Options

# A method and a heuristic for each worker after the first, which runs what the user asked for.
_ENTRIES: list[tuple[str, str | None]] = [
    ("lcg", None),
    ("lns", None),
    ("lp", None),
    ("sat", None),
    ("local", None),
    ("mac", None),
    ("btd", None),
    ("lcg", None),
    ("lns", None),
    ("mac", "abs"),
    ("sat", None),
    ("btd", "abs"),
    ("lcg", None),
    ("mac", "ibs"),
    ("sat", None),
    ("btd", "ibs"),
    ("mac", "random"),
]
# These come first on a model that is all cost functions and small tables.
_COST_ENTRIES: list[tuple[str, str | None]] = [("vns", None)]


class PortfolioEntry(NamedTuple):
    """One configuration of the solver, which a worker runs on the whole problem."""

    method: str
    heuristic: str | None
    seed: int

    def applied_to(self, options: Options) -> Options:
        method = self.method if self.method in METHODS else options.method
        return replace(options, method=method, heuristic=self.heuristic, seed=self.seed)


def portfolio_entries(
    options: Options, optimising: bool = False, is_cost_network: bool = False
) -> list[PortfolioEntry]:
    """The entries in the order of their use. All keep what the user chose, such as the method."""
    entries = [PortfolioEntry(options.method, options.heuristic, options.seed)]
    for method, heuristic in _COST_ENTRIES * is_cost_network + _ENTRIES:
        if options.method == "cutset" and method == "btd":
            method = "cutset"
        if _allows(options, method) and (optimising or method not in ("lns", "lp")):
            heuristic = options.heuristic or heuristic
            seeded = heuristic in (None, "dom-wdeg", "random")  # the others ignore the seed
            entries.append(PortfolioEntry(method, heuristic, options.seed + seeded * len(entries)))
    return list(dict.fromkeys(entries))


def _allows(options: Options, method: str) -> bool:
    if options.method != "auto":
        return method == options.method
    if options.follows_graph:
        return method == "btd"
    return method in ("btd", "mac") or not (options.heuristic or options.consistency)

"""What the commands that run the solver share: their flags, and stopping cleanly."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from math import prod
from time import monotonic
from typing import Any

import click

from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve.cli import options
from tdsolve.cli.watch import watch
from tdsolve.decomp.bagtree import BagTree
from tdsolve.decomp.graph import Graph
from tdsolve.decomp.methods import METHODS as DECOMPOSITIONS
from tdsolve.formats import load_model
from tdsolve.formats.source import blamed_on, read_text
from tdsolve.model.model import Model
from tdsolve.parallel.team import available_cores
from tdsolve.run import Run, statistics
from tdsolve.solving.options import CONSISTENCIES, HEURISTICS, METHODS, Options

_GRACE = 0.3  # seconds past the limit, in which the run may stop by itself
_FLAGS = [
    click.option("--method", type=click.Choice(METHODS), default="auto", help="How to solve."),
    click.option(
        "--decomposition",
        type=click.Choice(DECOMPOSITIONS),
        help="Follow this decomposition of the constraint graph.",
    ),
    click.option("--td", metavar="FILE", help="Follow the decomposition in this PACE .td file."),
    options.max_separator,
    click.option("--heuristic", type=click.Choice(list(HEURISTICS.places)), help="How to branch."),
    click.option(
        "--consistency",
        type=click.Choice(CONSISTENCIES),
        help="Maintain AC or BC; sac and sbc also apply the singleton form at the root.",
    ),
    options.time_limit,
    options.memory_limit,
    options.workers,
    options.seed,
    click.option(
        "--ignore-unconstrained", is_flag=True, help="Leave out the variables in no constraint."
    ),
    options.as_json,
]


def solver_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


class Invocation:
    """A file and the run on it, which is None until the file is read."""

    def __init__(self, file: str, td: str | None, **flags: Any) -> None:
        self._started = monotonic()
        self._file, self._td = file, td
        if flags["workers"] is None and flags.get("scheduler") is None:
            flags["workers"] = available_cores()
        self._options = Options(**flags)
        self._deadline = Deadline(self._options.time_limit)
        self.run: Run | None = None

    def load(self) -> Run:
        model, chosen = load_model(self._file, self._deadline), self._options
        if self._td is not None:
            chosen = replace(chosen, tree=self._read_tree(self._td, model))
        self.run = Run(model, chosen, self._deadline)
        return self.run

    def _read_tree(self, path: str, model: Model) -> BagTree:
        from tdsolve.formats.pace import checked_td

        graph = Graph(len(model.names), model.scopes(), self._deadline)
        with blamed_on(path):
            return checked_td(read_text(path, self._deadline), graph, model.names, self._deadline)

    @contextmanager
    def stoppable(self) -> Iterator[None]:
        """Ends its block quietly at the time limit, on Ctrl-C or on SIGTERM."""
        limit = watch(self._deadline, self._progress, _GRACE)
        with suppress(TimeUp, KeyboardInterrupt), limit, blamed_on(self._file):
            yield

    def _progress(self) -> str:
        run = self.run
        if run is None or run.job is None or run.strategy is None:
            return "preparing" if run else "reading"
        job = run.job
        text = f"{run.strategy.name}, {run.statistics()['nodes']:,} nodes"
        if job.goal and job.best and job.cutoff is not None:
            text += f", best {job.goal.objective(job.cutoff)}, bound {run.bound()}"
        return text

    def verdict(self, found: bool) -> str:
        """The status of a run that lists solutions."""
        if found:
            return "SATISFIABLE"
        return "UNSATISFIABLE" if self.run and self.run.finished else "UNKNOWN"

    def statistics(self) -> dict[str, Any]:
        figures = self.run.statistics() if self.run else statistics(None, 0)
        return {**figures, "seconds": round(monotonic() - self._started, 3)}


def note_unconstrained(run: Run) -> None:
    """Other solvers leave such variables out, so their counts differ."""
    free = [] if run.options.ignore_unconstrained else run.source.unconstrained()
    factor = prod(run.source.domains[x].size for x in free)
    if factor > 1:
        print(
            f"note: {len(free)} variable(s) in no constraint multiply the number of solutions by "
            f"{factor}; --ignore-unconstrained leaves them out",
            file=sys.stderr,
        )

"""One run of the solver, as `solve`, `count` and `sample` start it and report on it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from math import prod
from time import monotonic
from typing import Any

from tdsolve._native.deadline import Deadline
from tdsolve._native.system import available_cores
from tdsolve.api.findings import statistics
from tdsolve.api.run import Run
from tdsolve.cli.output import log_shown, print_message, until_out_of_memory, warn_of_stop
from tdsolve.cli.signals import GRACE, watch
from tdsolve.decomp.bagtree import BagTree
from tdsolve.decomp.graphs.hypergraph import Hypergraph
from tdsolve.errors import InputError
from tdsolve.formats import load_model
from tdsolve.formats.source import CompiledFile, errors_located_in, name_of, read_text
from tdsolve.model.domain import BOOLEAN
from tdsolve.model.model import Model
from tdsolve.solving.controls import Controls, relative_gap
from tdsolve.solving.options import Options

# The flags that only a search can obey, with their defaults.
_SEARCH_FLAGS: dict[str, object] = {
    "method": "auto",
    "ignore_unconstrained": False,
} | dict.fromkeys(
    ("decomposition", "td", "max_separator", "heuristic", "consistency", "evidence", "scheduler")
)


class Invocation:
    """A file and the run on it, which is None until the file is read."""

    def __init__(self, file: str, td: str | None, evidence: str | None, **flags: Any) -> None:
        self._started = monotonic()
        if file == td == "-":
            raise InputError("only one of FILE and --td can be standard input")
        self._file, self._td, self._evidence = file, td, evidence
        self.given: Sequence[str] = flags.pop("given", ())
        self._gap: float = flags.pop("gap", None) or 0.0
        self._hint: str | None = flags.pop("hint", None)
        self._is_logged: bool = flags.pop("log", False)
        if self._hint == "-" and "-" in (file, td, evidence):
            raise InputError("only one of --hint and the other files can be standard input")
        if flags["workers"] is None and flags.get("scheduler") is None:
            flags["workers"] = available_cores()
        self._options = Options(**flags)
        # numpy reads this when it loads, and would otherwise start a thread for each core.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        self._deadline = Deadline(self._options.time_limit)
        self.run: Run | None = None

    def load(self) -> Run:
        try:
            model, chosen = load_model(self._file, self._deadline, self._evidence), self._options
        except CompiledFile as found:
            if found.file != name_of(self._file):
                raise
            self.run = self._compiled_run(found.content)
            return self.run
        if self._td is not None:
            chosen = replace(chosen, tree=self._read_tree(self._td, model))
        self.run = Run(model, chosen, self._deadline, self._controls(model))
        return self.run

    def _compiled_run(self, content: bytes) -> Run:
        from tdsolve.api.compiled_run import CompiledRun
        from tdsolve.formats.tdc import parse_tdc

        flags = vars(self._options) | {"td": self._td, "evidence": self._evidence}
        for name, default in _SEARCH_FLAGS.items():
            if flags[name] != default:
                raise InputError(f"--{name.replace('_', '-')} does not apply to a compiled file")
        compiled = parse_tdc(content)
        controls = self._controls(compiled.declared)
        return CompiledRun(compiled, self._options, self._deadline, controls)

    def _controls(self, model: Model) -> Controls:
        controls = Controls(gap=self._gap)
        if self.given:
            from tdsolve.solving.choices import parsed_choices

            controls = controls._replace(given=parsed_choices(model, self.given))
        return (
            controls
            if self._hint is None
            else controls._replace(hint=self._read_hint(self._hint, model))
        )

    def _read_hint(self, path: str, model: Model) -> dict[int, int]:
        """The last solution in a file of any form that `check` reads."""
        from tdsolve.formats.xcsp.answers import read_answers
        from tdsolve.solving.choices import hinted_values

        with errors_located_in(path):
            is_formula = model.objective is None and all(d == BOOLEAN for d in model.domains)
            answers = read_answers(read_text(path, self._deadline), model, is_formula)
            return hinted_values(model, answers[-1].values)

    def _read_tree(self, path: str, model: Model) -> BagTree:
        from tdsolve.formats.pace import checked_td

        graph = Hypergraph(len(model.names), model.scopes(), self._deadline)
        with errors_located_in(path):
            return checked_td(read_text(path, self._deadline), graph, model.names, self._deadline)

    @contextmanager
    def stoppable(self) -> Iterator[None]:
        """Ends its block at the time limit or on a signal. It warns if the memory ran out."""
        with until_out_of_memory(), errors_located_in(self._file), log_shown(self._is_logged):
            with watch.stoppable(self._progress, self._deadline.end + GRACE):
                yield
        if self.run and self.run.stopped_by:
            warn_of_stop(self.run.stopped_by)

    def _progress(self) -> str:
        run = self.run
        if run is None or run.query is None or run.strategy is None:
            return "preparing" if run else "reading"
        query = run.query
        text = f"{run.strategy.name}, {run.statistics()['nodes']:,} nodes"
        flat, objective = query.objective, query.prepared.source.objective
        if flat and objective and query.best and query.upper_bound is not None:
            best, bound = flat.objective(query.upper_bound), flat.objective(query.lower_bound)
            gap = relative_gap(best, bound)
            text += f", best {objective.text(best)}, bound {objective.text(bound)}, gap {gap:.1%}"
        return text

    @property
    def finished(self) -> bool:
        return self.run is not None and self.run.finished

    def verdict(self, found: bool) -> str:
        """The status of a run that lists solutions."""
        if found:
            return "SATISFIABLE"
        return "UNSATISFIABLE" if self.finished else "UNKNOWN"

    def statistics(self) -> dict[str, Any]:
        figures = self.run.statistics() if self.run else statistics(None, 0)
        return {**figures, "seconds": round(monotonic() - self._started, 3)}


def note_unconstrained(run: Run) -> None:
    """Other solvers leave such variables out, so their counts differ."""
    free = [] if run.options.ignore_unconstrained else run.unconstrained()
    if run.source.projection is not None:
        free = [x for x in free if x in run.source.projection]
    factor = prod(run.source.domains[x].size for x in free)
    if factor > 1:
        print_message(
            "note",
            f"{len(free)} variable(s) in no constraint multiply the number of solutions by "
            f"{factor}; --ignore-unconstrained leaves them out",
        )

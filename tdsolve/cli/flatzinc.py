"""`tdsolve flatzinc`: the solver that MiniZinc runs, with its standard flags and its output."""

from __future__ import annotations

from itertools import islice
from time import monotonic
from typing import Any

import click

from tdsolve.api.run import Run
from tdsolve.cli import options
from tdsolve.cli.invocation import Invocation
from tdsolve.cli.output import emit
from tdsolve.formats import collector_paused
from tdsolve.formats.flatzinc import output
from tdsolve.formats.flatzinc.items import OutputItem
from tdsolve.formats.flatzinc.reader import FlatZincReader, project_out_introduced
from tdsolve.formats.source import read_text
from tdsolve.model.terms import Values
from tdsolve.solving.options import METHODS

_POSITIVE, _NATURAL = click.IntRange(min=1), click.IntRange(min=0)


@click.command("flatzinc")
@options.file
@click.option("-a", "everything", is_flag=True, help="Print all solutions, or each better one.")
@click.option("-i", "intermediate", is_flag=True, help="Print each better solution.")
@click.option("-n", "limit", type=_NATURAL, metavar="K", help="Stop after K solutions; 0 for all.")
@click.option("-f", "is_free", is_flag=True, help="Ignore the search annotations.")
@click.option("-p", "workers", type=_POSITIVE, default=1, metavar="N", help="Use N processes.")
@click.option("-r", "seed", type=int, default=0, metavar="N", help="Seed for random choices.")
@click.option("-s", "statistics", is_flag=True, help="Print statistics.")
@click.option("-t", "milliseconds", type=_NATURAL, metavar="MS", help="Stop after this time.")
@click.option("--method", type=click.Choice(METHODS), default="auto", help="How to solve.")
@options.memory_limit
def command(
    file: str,
    everything: bool,
    intermediate: bool,
    limit: int | None,
    is_free: bool,
    statistics: bool,
    milliseconds: int | None,
    **flags: Any,
) -> None:
    """Solve a FlatZinc file, and answer as MiniZinc expects.

    MiniZinc runs this command once `tdsolve minizinc` has registered it.

    \b
    Example:
      tdsolve flatzinc -a model.fzn
    """
    seconds = milliseconds / 1000 if milliseconds else None
    invocation = _FlatZincInvocation(file, None, None, time_limit=seconds, **flags)
    several = everything or limit is not None
    with invocation.stoppable():
        run = invocation.read(is_free)
        if run.source.objective is None and several and limit != 1:
            invocation.list_solutions(run, limit or None)
        else:
            invocation.solve(run, several or intermediate, limit or None)
    invocation.conclude(statistics)


class _FlatZincInvocation(Invocation):
    """A run that prints each solution when it has been checked, so that a kill loses none."""

    _outputs: list[OutputItem]
    _printed = 0
    _last: Values | None = None
    _is_listing = False
    _reading_seconds = 0.0

    def read(self, is_free: bool) -> Run:
        with collector_paused():
            reader = FlatZincReader(read_text(self._file, self._deadline), self._deadline)
            model, self._outputs = reader.read(), reader.outputs
        if is_free and model.annotations:
            model.annotations = model.annotations._replace(search=())
        self._reading_seconds = monotonic() - self._started
        self.run = Run(model, self._options, self._deadline)
        return self.run

    def _print(self, values: Values) -> None:
        lines = output.solution_lines(self._outputs, values)
        self._printed, self._last = self._printed + 1, values
        emit(*lines)

    def list_solutions(self, run: Run, limit: int | None) -> None:
        self._is_listing = True
        project_out_introduced(run.source, self._deadline)
        for values in islice(run.solutions(), limit):
            self._print(values)

    def solve(self, run: Run, shows_each: bool, limit: int | None) -> None:
        def show(_: object) -> bool:
            self._print_best(run)
            return self._printed == limit

        run.solve(show if shows_each else None)

    def _print_best(self, run: Run) -> None:
        values = run.best()[0]
        if values is not None and values != self._last:
            self._print(values)

    def conclude(self, shows_statistics: bool) -> None:
        """Prints a best solution that is still due, and the verdict."""
        run = self.run
        if run and not self._is_listing:
            self._print_best(run)
        if not self._printed:
            emit(output.UNSATISFIABLE if self.finished else output.UNKNOWN)
        elif run and run.finished and (self._is_listing or run.source.objective):
            emit(output.COMPLETE)
        if shows_statistics:
            emit(*output.statistics_lines(self._figures()))

    def _figures(self) -> dict[str, Any]:
        """Under MiniZinc's names, where it has one."""
        run, figures = self.run, self.statistics()
        seconds = figures.pop("seconds")
        reading = self._reading_seconds or seconds
        figures["failures"], figures["nSolutions"] = figures.pop("backtracks"), self._printed
        figures["initTime"] = round(reading, 3)
        figures["solveTime"] = round(max(seconds - reading, 0), 3)
        if run and run.source.objective:
            figures["objective"] = next(iter(run.costs(self._last)), None)
            figures["objectiveBound"] = run.bound()
        return figures

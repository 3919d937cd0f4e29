"""`tdsolve solve`."""

from __future__ import annotations

import json
from itertools import islice
from typing import Any

import click

from tdsolve.cli import options
from tdsolve.cli.running import Invocation, note_unconstrained, solver_flags
from tdsolve.cli.watch import clear_progress
from tdsolve.errors import UnsupportedError
from tdsolve.formats.solutions import InstantiationWriter
from tdsolve.solving.names import named, numbers_of


@click.command("solve")
@click.argument("file")
@click.option("--all", "everything", is_flag=True, help="List every solution.")
@click.option("--limit", type=click.IntRange(min=1), metavar="K", help="List up to K solutions.")
@click.option(
    "--project",
    metavar="VARS",
    help="List each assignment of these variables once, as in 'x[],y'.",
)
@solver_flags
@options.scheduler
def command(
    file: str, everything: bool, limit: int | None, project: str | None, as_json: bool, **flags: Any
) -> None:
    """Solve or optimise an XCSP instance.

    \b
    Example: tdsolve solve instances/figure1.xml --time-limit 60
    """
    invocation = Invocation(file, **flags)
    try:
        if everything or limit is not None or project is not None:
            _list(invocation, limit, project, as_json)
        else:
            _solve(invocation, as_json)
    except UnsupportedError as error:
        if as_json:
            _print_json(invocation, "UNSUPPORTED", unsupported=error.cause)
        else:
            print(f"c unsupported: {error.cause}\ns UNSUPPORTED", flush=True)
        raise


def _solve(invocation: Invocation, as_json: bool) -> None:
    with invocation.stoppable():
        invocation.load().solve(None if as_json else _print_cost)
    run = invocation.run
    if run is None:
        _print_end(invocation, "UNKNOWN", as_json)
        return
    (values, objective), status, bound = run.best(), run.status(), run.bound()
    if as_json:
        solution = None if values is None else named(run.source, values, set(run.hidden))
        _print_json(invocation, status, solution=solution, objective=objective, bound=bound)
        return
    if bound is not None and not run.finished:
        print("c bound", bound)
    _print_end(invocation, status, as_json)
    if values is not None:
        writer = InstantiationWriter(run.source, run.hidden)
        print("v", writer.format(values, objective, status == "OPTIMUM FOUND"))


def _print_cost(cost: int) -> None:
    clear_progress()
    print(f"o {cost}\n", end="", flush=True)


def _list(invocation: Invocation, limit: int | None, project: str | None, as_json: bool) -> None:
    """Streams the solutions. In JSON they come first in the object, so that none is kept."""
    found, first = 0, None
    with invocation.stoppable():
        run = invocation.load()
        model = run.source
        shown = None if project is None else numbers_of(model, project.replace(",", " ").split())
        hidden = run.hidden_by(shown)
        writer = InstantiationWriter(model, hidden)
        if shown is None:
            note_unconstrained(run)
        for values in islice(run.solutions(shown), limit):
            if as_json:
                solution = named(model, values, hidden)
                first = solution if first is None else first
                line = (", " if found else '{"solutions": [') + json.dumps(solution)
            else:
                cost = model.objective.value(values) if model.objective and shown is None else None
                line = f"v {writer.format(values, cost)}\n"
            found += 1
            clear_progress()
            print(line, end="", flush=True)
    complete = invocation.run is not None and invocation.run.finished
    status = invocation.verdict(found > 0)
    if as_json:
        rest = json.dumps(_summary(invocation, status, solution=first, complete=complete))
        print(("" if found else '{"solutions": [') + "], " + rest[1:])
    else:
        print("c solutions", found if complete else f">= {found}")
        _print_end(invocation, status, as_json)


def _summary(invocation: Invocation, status: str, **found: Any) -> dict[str, Any]:
    empty = {"solution": None, "objective": None, "bound": None}
    return {"status": status, **empty, **found, "statistics": invocation.statistics()}


def _print_json(invocation: Invocation, status: str, **found: Any) -> None:
    print(json.dumps(_summary(invocation, status, **found)))


def _print_end(invocation: Invocation, status: str, as_json: bool) -> None:
    if as_json:
        _print_json(invocation, status)
        return
    for name, figure in invocation.statistics().items():
        if figure is not None:
            print("c", name, figure)
    print("s", status)

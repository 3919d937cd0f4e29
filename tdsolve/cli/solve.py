"""`tdsolve solve`: finds one solution, an optimal one, or all of them."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING, Any

import click

from tdsolve.api.run import Run
from tdsolve.cli import options
from tdsolve.cli.invocation import Invocation, note_unconstrained
from tdsolve.cli.output import emit, emit_json, json_text
from tdsolve.cli.solution_text import SolutionText, check_style
from tdsolve.errors import InputError, UnsupportedError
from tdsolve.formats.xcsp.solutions import costs_text
from tdsolve.solving.names import Solution, named, numbers_of
from tdsolve.solving.options import METHODS

if TYPE_CHECKING:
    from tdsolve.api.conflict import ConflictFinder

_OPENING = '{"solutions": ['


@click.command("solve")
@options.file
@click.option("--all", "everything", is_flag=True, help="List every solution.")
@click.option("--limit", type=click.IntRange(min=1), metavar="K", help="List up to K solutions.")
@click.option(
    "--project",
    metavar="VARS",
    help="List each assignment of these variables once, as in 'x[],y'.",
)
@options.hint
@options.gap
@options.pretty
@options.solver(METHODS)
@options.common(options.all_cores)
@options.scheduler
def command(
    file: str,
    everything: bool,
    limit: int | None,
    project: str | None,
    pretty: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Solve or optimise an XCSP instance.

    \b
    Example:
      tdsolve generate queens -o queens.xml
      tdsolve solve queens.xml --time-limit 60
      tdsolve solve queens.xml --pretty
      tdsolve solve queens.xml --limit 3 --json
    """
    check_style(pretty, as_json)
    invocation = Invocation(file, **flags)
    try:
        if everything or limit is not None or project is not None:
            if flags["hint"] is not None or flags["gap"] is not None:
                raise InputError("--hint and --gap are for one solution, and not for a list")
            _list(invocation, limit, project, pretty, as_json)
        else:
            _solve(invocation, pretty, as_json)
    except UnsupportedError as error:
        if as_json:
            emit_json(**_summary(invocation, "UNSUPPORTED"), unsupported=error.cause)
        else:
            emit(f"c unsupported: {error.cause}", "s UNSUPPORTED")
        raise


def _solve(invocation: Invocation, pretty: bool, as_json: bool) -> None:
    conflict = None
    with invocation.stoppable():
        started = invocation.load()
        model = started.source
        started.solve(None if as_json else lambda costs: emit(f"o {costs_text(costs, model)}"))
        if started.controls.given and started.status() == "UNSATISFIABLE":
            from tdsolve.api.conflict import ConflictFinder

            conflict = ConflictFinder(started)
            conflict.shrink()
    run = invocation.run
    if run is None and as_json:
        emit_json(**_summary(invocation, "UNKNOWN"), **_conflict_fields(invocation, None))
    elif run is None:
        emit(*_closing_lines(invocation, "UNKNOWN"))
    else:
        _report(invocation, run, _conflict_fields(invocation, conflict), pretty, as_json)


def _conflict_fields(invocation: Invocation, conflict: ConflictFinder | None) -> dict[str, Any]:
    """The keys that `--given` adds to the JSON."""
    if conflict is None or invocation.run is None:
        return {"conflict": None, "conflict_is_minimal": False} if invocation.given else {}
    from tdsolve.solving.choices import choice_text

    texts = [choice_text(invocation.run.source, *choice) for choice in conflict.choices.items()]
    return {"conflict": texts, "conflict_is_minimal": conflict.is_minimal}


def _report(
    invocation: Invocation, run: Run, conflict: dict[str, Any], pretty: bool, as_json: bool
) -> None:
    (values, objective), status, bound = run.best(), run.status(), run.bound()
    costs = run.costs(values)
    if as_json:
        solution = None if values is None else named(run.source, values, set(run.hidden))
        ranked = {"objectives": costs} if len(costs) > 1 else {}
        emit_json(
            **_summary(invocation, status, solution, run.number(objective), run.number(bound)),
            **ranked,
            **conflict,
        )
        return
    lines = [] if bound is None or run.finished else [f"c bound {costs_text([bound], run.source)}"]
    if conflict.get("conflict") is not None:
        lines.append(" ".join(["c conflict", *conflict["conflict"]]))
        lines += ["c the conflict may not be minimal"] * (not conflict["conflict_is_minimal"])
    lines += _closing_lines(invocation, status)
    if values is not None:
        solution_text = SolutionText(run.source, run.hidden, pretty)
        lines.append(solution_text.single(values, costs, status == "OPTIMUM FOUND"))
    emit(*lines)


def _list(
    invocation: Invocation, limit: int | None, project: str | None, pretty: bool, as_json: bool
) -> None:
    """Streams the solutions. In JSON they come first in the object, so that none is kept."""
    found, first = 0, None
    with invocation.stoppable():
        run = invocation.load()
        model = run.source
        shown = None if project is None else numbers_of(model, project.replace(",", " ").split())
        hidden = run.hidden_by(shown)
        solution_text = SolutionText(model, hidden, pretty)
        if shown is None:
            note_unconstrained(run)
        for values in islice(run.solutions(shown), limit):
            solution = named(model, values, hidden) if as_json else None
            if as_json:
                text = (", " if found else _OPENING) + json_text(solution)
            else:
                costs = run.costs(values) if shown is None else ()
                text = solution_text.listed(found + 1, values, costs)
            first, found = first if found else solution, found + 1
            emit(text, end="")
    status, complete = invocation.verdict(found > 0), invocation.finished
    if as_json:
        rest = json_text({"complete": complete, **_summary(invocation, status, first)})
        emit(("" if found else _OPENING) + "], " + rest[1:])
    else:
        total = found if complete else f">= {found}"
        emit(f"c solutions {total}", *_closing_lines(invocation, status))


def _summary(
    invocation: Invocation,
    status: str,
    solution: Solution | None = None,
    objective: int | None = None,
    bound: int | None = None,
) -> dict[str, Any]:
    found = {"status": status, "solution": solution, "objective": objective, "bound": bound}
    return {**found, "statistics": invocation.statistics()}


def _closing_lines(invocation: Invocation, status: str) -> list[str]:
    figures = invocation.statistics().items()
    return [*[f"c {name} {n}" for name, n in figures if n is not None], f"s {status}"]

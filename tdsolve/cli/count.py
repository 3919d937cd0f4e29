"""`tdsolve count`: counts the solutions, in all or for each value of each variable."""

from __future__ import annotations

from typing import Any

import click

from tdsolve.cli import options
from tdsolve.cli.invocation import Invocation, note_unconstrained
from tdsolve.cli.output import emit, emit_json
from tdsolve.model.model import readable
from tdsolve.solving.names import named_marginals, numbers_of
from tdsolve.solving.options import METHODS


@click.command("count")
@options.file
@click.option("--marginals", is_flag=True, help="Also count for each value of each variable.")
@click.option(
    "--project",
    metavar="VARS",
    help="Count the distinct assignments of these variables, as in 'x[],y'.",
)
@options.solver(METHODS)
@options.common(options.all_cores)
@options.scheduler
def command(file: str, marginals: bool, project: str | None, as_json: bool, **flags: Any) -> None:
    """Count the solutions exactly. Cut short, it prints `>= N`.

    With weights, as in a UAI network, it prints their total, and marginals are probabilities.

    \b
    Example:
      tdsolve generate colouring -o grid.xml
      tdsolve count grid.xml
    """
    invocation, by_value = Invocation(file, **flags), None
    with invocation.stoppable():
        run = invocation.load()
        if project is not None:
            shown = numbers_of(run.source, project.replace(",", " ").split())
            run.source.projection = frozenset(shown)
        note_unconstrained(run)
        if marginals:
            by_value = named_marginals(run.source, run.marginals(), run.hidden_by(None))
        else:
            run.count()
    number: int | str = 0
    if invocation.run:
        run = invocation.run
        number = str(run.weighted_count()) if run.source.weights else run.counted()
    exact = invocation.finished and (by_value is not None or not marginals)
    if as_json:
        extra = {"marginals": by_value} if marginals else {}
        emit_json(count=number, exact=exact, **extra, statistics=invocation.statistics())
        return
    lines = [str(number) if exact else f">= {number}"]
    for name, numbers in (by_value or {}).items():
        pairs = [f"{readable(value)}:{_text(n)}" for value, n in numbers.items()]
        lines.append(" ".join([name, *pairs]))
    emit(*lines)


def _text(marginal: float) -> str:
    """A probability has twelve digits, and a count all of its own."""
    return f"{marginal:.12g}" if isinstance(marginal, float) else str(marginal)

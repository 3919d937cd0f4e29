"""`tdsolve sample`: draws solutions uniformly at random."""

from __future__ import annotations

from typing import Any

import click

from tdsolve.cli import options
from tdsolve.cli.invocation import Invocation
from tdsolve.cli.output import emit, emit_json
from tdsolve.cli.solution_text import SolutionText, check_style
from tdsolve.solving.names import named
from tdsolve.solving.options import METHODS


@click.command("sample")
@options.file
@click.option(
    "-n", "count", type=click.IntRange(min=1), default=1, metavar="K", help="Draw K solutions."
)
@options.pretty
@options.solver([method for method in METHODS if method not in ("sat", "lcg")])
@options.common(options.one_worker)
def command(file: str, count: int, pretty: bool, as_json: bool, **flags: Any) -> None:
    """Draw independent, exactly uniform solutions.

    With weights, each is drawn in proportion to its own. One seed always draws the same.

    \b
    Example:
      tdsolve generate colouring -o grid.xml
      tdsolve sample grid.xml -n 5 --seed 1
    """
    check_style(pretty, as_json)
    invocation, drawn, found = Invocation(file, **flags), [], 0
    with invocation.stoppable():
        run = invocation.load()
        hidden = run.hidden_by(None)
        solution_text = SolutionText(run.source, hidden, pretty)
        for values in run.samples(count):
            if as_json:
                drawn.append(named(run.source, values, hidden))
                found += 1
            else:
                text = solution_text.listed(found + 1, values)
                found += 1
                emit(text, end="")
    status, complete = invocation.verdict(found > 0), invocation.finished
    if as_json:
        emit_json(
            status=status, samples=drawn, complete=complete, statistics=invocation.statistics()
        )
    else:
        emit(*[f"c cut short after {found} of {count} samples"] * (not complete), f"s {status}")

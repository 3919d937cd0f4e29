"""`tdsolve count`."""

from __future__ import annotations

import json
from typing import Any

import click

from tdsolve.cli import options
from tdsolve.cli.running import Invocation, note_unconstrained, solver_flags
from tdsolve.solving.names import named_marginals


@click.command("count")
@click.argument("file")
@click.option("--marginals", is_flag=True, help="Also count for each value of each variable.")
@solver_flags
@options.scheduler
def command(file: str, marginals: bool, as_json: bool, **flags: Any) -> None:
    """Count the solutions exactly. Cut short, it prints `>= N`.

    \b
    Example: tdsolve count instances/figure1.xml --marginals
    """
    invocation, by_value = Invocation(file, **flags), None
    with invocation.stoppable():
        run = invocation.load()
        note_unconstrained(run)
        if marginals:
            by_value = named_marginals(run.source, run.marginals(), run.hidden_by(None))
        else:
            run.count()
    number = invocation.run.counted() if invocation.run else 0
    exact = bool(invocation.run and invocation.run.finished) and (
        by_value is not None or not marginals
    )
    if as_json:
        extra = {"marginals": by_value} if marginals else {}
        summary = {"count": number, "exact": exact, **extra, "statistics": invocation.statistics()}
        print(json.dumps(summary))
        return
    print(number if exact else f">= {number}")
    for name, numbers in (by_value or {}).items():
        print(name, *[f"{value}:{number}" for value, number in numbers.items()])

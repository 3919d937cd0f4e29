"""`tdsolve sample`."""

from __future__ import annotations

import json
from typing import Any

import click

from tdsolve.cli.running import Invocation, solver_flags
from tdsolve.formats.solutions import InstantiationWriter
from tdsolve.solving.names import named


@click.command("sample")
@click.argument("file")
@click.option("-n", "count", type=click.IntRange(min=1), default=1, metavar="K", help="How many.")
@solver_flags
def command(file: str, count: int, as_json: bool, **flags: Any) -> None:
    """Draw independent, exactly uniform solutions. One seed always draws the same.

    \b
    Example: tdsolve sample instances/figure1.xml -n 5 --seed 1
    """
    invocation, drawn, found = Invocation(file, **flags), [], False
    with invocation.stoppable():
        run = invocation.load()
        hidden = run.hidden_by(None)
        writer = InstantiationWriter(run.source, hidden)
        for values in run.samples(count):
            found = True
            if as_json:
                drawn.append(named(run.source, values, hidden))
            else:
                print(f"v {writer.format(values)}\n", end="")
    status = invocation.verdict(found)
    if as_json:
        print(
            json.dumps({"status": status, "samples": drawn, "statistics": invocation.statistics()})
        )
    else:
        print("s", status)

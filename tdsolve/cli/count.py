"""`tdsolve count`."""

from __future__ import annotations

import json
from typing import Any

import click

from tdsolve.cli.running import Session, note_unconstrained, solver_flags


@click.command("count")
@click.argument("file")
@solver_flags
def command(file: str, as_json: bool, **flags: Any) -> None:
    """Count the solutions exactly. Cut short, it prints `>= N`.

    \b
    Example: tdsolve count instances/figure1.xml
    """
    session = Session(file, **flags)
    with session.stoppable():
        note_unconstrained(session.load())
        assert session.run is not None
        session.run.count()
    run = session.run
    number, exact = (run.counted(), run.finished) if run else (0, False)
    if as_json:
        print(json.dumps({"count": number, "exact": exact, "statistics": session.statistics()}))
    else:
        print(number if exact else f">= {number}")

"""`tdsolve explain`."""

import json
from contextlib import suppress
from dataclasses import asdict
from typing import Any

import click

from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve.cli import options
from tdsolve.cli.watch import watch
from tdsolve.explaining import Explainer, Explanation, Member
from tdsolve.formats import load_model
from tdsolve.formats.source import blamed_on
from tdsolve.solving.options import Options

_MOST_SHOWN = 6  # variables of a constraint


@click.command("explain")
@click.argument("file")
@options.time_limit
@options.memory_limit
@options.seed
@options.as_json
def command(file: str, as_json: bool, **flags: Any) -> None:
    """List a minimal set of conflicting constraints.

    They have no solution together, and have one without any one of them.
    """
    settings = Options(**flags)
    deadline = Deadline(settings.time_limit)
    explainer = None
    with suppress(TimeUp, KeyboardInterrupt), blamed_on(file):
        with watch(deadline, lambda: "reading"):
            explainer = Explainer(load_model(file, deadline), settings, deadline)
        with watch(deadline, lambda: "looking for a smaller conflict", grace=0.3):
            explainer.run()
    found = explainer.explanation() if explainer else Explanation("UNKNOWN", (), False)
    if as_json:
        members = [asdict(member) for member in found.constraints]
        print(
            json.dumps({"status": found.status, "minimal": found.minimal, "constraints": members})
        )
        return
    print(f"s {found.status}\nc {_summary(found)}")
    for member in found.constraints:
        print(_line(member))


def _summary(found: Explanation) -> str:
    count = len(found.constraints)
    if found.status == "SATISFIABLE":
        return "there is a solution, so no constraints conflict"
    if found.status == "UNKNOWN":
        return "cut short before any conflict was found"
    if count == 0:
        return "a variable has an empty domain"
    if found.minimal:
        return f"a minimal conflict of {count} constraint(s)"
    return f"cut short: the smallest conflict so far, of {count} constraint(s), may not be minimal"


def _line(member: Member) -> str:
    names = list(member.variables[:_MOST_SHOWN])
    if len(member.variables) > _MOST_SHOWN:
        names.append(f"and {len(member.variables) - _MOST_SHOWN} more")
    label = [member.kind, member.name, member.line and f"(line {member.line})", names and "on"]
    return " ".join([*map(str, filter(None, label)), *names])

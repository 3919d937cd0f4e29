"""`tdsolve explain`: prints a minimal unsatisfiable set of constraints."""

from dataclasses import asdict
from typing import Any

import click

from tdsolve._native.deadline import Deadline
from tdsolve.api.explain import Explanation, Member, MusFinder
from tdsolve.cli import options
from tdsolve.cli.output import emit, emit_json, until_out_of_memory
from tdsolve.cli.signals import GRACE, watch
from tdsolve.formats import load_model
from tdsolve.formats.source import errors_located_in
from tdsolve.solving.options import Options

_MAX_SHOWN = 6  # variables of a constraint


@click.command("explain")
@options.file
@options.evidence
@options.common(options.one_worker)
def command(file: str, evidence: str | None, as_json: bool, **flags: Any) -> None:
    """List a minimal set of conflicting constraints.

    They have no solution together, and have one without any one of them.

    \b
    Example:
      tdsolve generate parity --rows 2 --columns 3 -o parity.xml
      tdsolve explain parity.xml
    """
    settings = Options(**flags)
    deadline = Deadline(settings.time_limit)
    finder = None
    with (
        until_out_of_memory(),
        watch.stoppable("reading", deadline.end + GRACE),
        errors_located_in(file),
    ):
        finder = MusFinder(load_model(file, deadline, evidence), settings, deadline)
        watch.progress.status = "looking for a minimal conflict"
        finder.run()
    found = finder.explanation() if finder else Explanation("UNKNOWN", (), False)
    if as_json:
        members = [asdict(member) for member in found.constraints]
        emit_json(status=found.status, minimal=found.minimal, constraints=members)
    else:
        emit(f"s {found.status}", f"c {_summary(found)}", *map(_line, found.constraints))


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
    names = list(member.variables[:_MAX_SHOWN])
    if len(member.variables) > _MAX_SHOWN:
        names.append(f"and {len(member.variables) - _MAX_SHOWN} more")
    label = [member.kind, member.name, member.line and f"(line {member.line})", names and "on"]
    return " ".join([*map(str, filter(None, label)), *names])

"""`tdsolve info`."""

import click

from tdsolve._native.deadline import Deadline
from tdsolve.cli import options
from tdsolve.cli.output import emit, emit_json
from tdsolve.cli.signals import watch
from tdsolve.formats import load_model
from tdsolve.formats.source import blamed_on
from tdsolve.solving.survey import survey


@click.command("info")
@options.file
@options.as_json
def command(file: str, as_json: bool) -> None:
    """Describe an instance, and how it would be solved.

    \b
    Example:
      tdsolve generate colouring -o grid.xml
      tdsolve info grid.xml
    """
    with watch.working("reading"), blamed_on(file):
        model = load_model(file)
        watch.progress.status = "studying the structure"
        facts = survey(model, Deadline())
    if as_json:
        emit_json(**facts)
        return
    kinds = ", ".join(f"{number} {kind}" for kind, number in facts["kinds"].items())
    size = facts["log10_assignments"]
    rows = [
        ("variables", f"{facts['variables']}, of which {facts['unconstrained']} in no constraint"),
        ("largest domain", facts["largest_domain"]),
        ("assignments", 0 if size is None else f"10^{size}"),
        ("constraints", f"{facts['constraints']}: {kinds}" if kinds else 0),
        ("largest arity", facts["largest_arity"]),
        ("objective", facts["objective_kind"] or "none"),
        ("components", facts["components"]),
        ("width", f"{facts['width']} (the treewidth is at least {facts['lower_bound']})"),
    ]
    for place, cause in enumerate(facts["causes"]):
        held = f"{cause['variables_in_widest_bag']} variables of {cause['constraint']}"
        rows.append(("" if place else "widest bag has", held))
    rows += [(task, "by {method}: {reason}".format(**facts[task])) for task in ("solve", "count")]
    emit(*[f"{name:16}{fact}" for name, fact in rows])

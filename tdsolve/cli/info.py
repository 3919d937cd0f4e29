"""`tdsolve info`."""

import json

import click

from tdsolve._native.deadline import Deadline
from tdsolve.cli import options
from tdsolve.formats import load_model
from tdsolve.formats.source import blamed_on
from tdsolve.solving.survey import survey


@click.command("info")
@click.argument("file")
@options.as_json
def command(file: str, as_json: bool) -> None:
    """Describe an instance, its structure, and how it would be solved.

    \b
    Example: tdsolve info instances/figure1.xml
    """
    with blamed_on(file):
        facts = survey(load_model(file), Deadline())
    if as_json:
        print(json.dumps(facts))
        return
    kinds = ", ".join(f"{number} {kind}" for kind, number in facts["kinds"].items())
    size = facts["log10_assignments"]
    rows = [
        ("variables", f"{facts['variables']}, of which {facts['unconstrained']} in no constraint"),
        ("largest domain", facts["largest_domain"]),
        ("assignments", 0 if size is None else f"10^{size}"),
        ("constraints", f"{facts['constraints']}: {kinds}" if kinds else 0),
        ("largest arity", facts["largest_arity"]),
        ("objective", facts["objective"] or "none"),
        ("components", facts["components"]),
        ("width", f"{facts['width']} (the treewidth is at least {facts['lower_bound']})"),
    ]
    for place, cause in enumerate(facts["causes"]):
        held = f"{cause['variables_in_widest_bag']} variables of {cause['constraint']}"
        rows.append(("" if place else "widest bag has", held))
    rows += [(task, "by {method}: {reason}".format(**facts[task])) for task in ("solve", "count")]
    for name, fact in rows:
        print(f"{name:16}{fact}")

"""`tdsolve filter`."""

import json

import click

import tdsolve
from tdsolve.cli import options
from tdsolve.formats.source import blamed_on


@click.command("filter")
@click.argument("file")
@click.option(
    "--consistency",
    type=click.Choice(["ac", "bc", "sac", "sbc"]),
    default="ac",
    show_default=True,
    help="Arc or bounds consistency, or the singleton form of either.",
)
@options.as_json
def command(file: str, consistency: str, as_json: bool) -> None:
    """Print the domains that a local consistency leaves."""
    problem = tdsolve.load(file)
    with blamed_on(file):
        closure = tdsolve.closure(problem, consistency)
    if as_json:
        click.echo(json.dumps(vars(closure)))
        return
    lines = [f"c {label} was filtered more weakly" for label in closure.weaker]
    lines.append("consistent" if closure.consistent else "inconsistent")
    if closure.consistent:
        lines += [f"{name}: {' '.join(map(_text, left))}" for name, left in closure.domains.items()]
    click.echo("\n".join(lines))


def _text(item: object) -> str:
    return "..".join(map(str, dict.fromkeys(item))) if isinstance(item, tuple) else str(item)

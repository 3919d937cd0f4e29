"""`tdsolve filter`: prints the domains after enforcing a local consistency."""

import click

from tdsolve.api.closure import closure_of
from tdsolve.cli import options
from tdsolve.cli.output import emit, emit_json
from tdsolve.cli.signals import watch
from tdsolve.formats import load_model
from tdsolve.formats.source import errors_located_in
from tdsolve.model.model import readable
from tdsolve.solving.choices import parsed_choices
from tdsolve.solving.options import CONSISTENCIES


@click.command("filter")
@options.file
@click.option(
    "--consistency",
    type=click.Choice(CONSISTENCIES),
    default="ac",
    show_default=True,
    help="Arc or bounds consistency, or the singleton form of either.",
)
@options.given
@options.as_json
def command(file: str, consistency: str, given: tuple[str, ...], as_json: bool) -> None:
    """Print the domains that a local consistency leaves.

    \b
    Example:
      tdsolve generate queens --size 4 -o queens.xml
      tdsolve filter queens.xml --consistency sac
    """
    with watch.working("reading"), errors_located_in(file):
        model = load_model(file)
        watch.progress.status = f"enforcing {consistency.upper()}"
        closure = closure_of(model, consistency, parsed_choices(model, given))
    if as_json:
        emit_json(consistent=closure.consistent, domains=closure.domains, weaker=closure.weaker)
        return
    lines = [f"c {label} was filtered more weakly" for label in closure.weaker]
    lines.append("consistent" if closure.consistent else "inconsistent")
    if closure.consistent:
        lines += [f"{name}: {' '.join(map(_text, left))}" for name, left in closure.domains.items()]
    emit(*lines)


def _text(item: int | str | tuple[int, int]) -> str:
    return "..".join(map(str, dict.fromkeys(item))) if isinstance(item, tuple) else readable(item)

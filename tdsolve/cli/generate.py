"""`tdsolve generate`, with a subcommand for each family."""

import click

from tdsolve.cli import options
from tdsolve.formats.destination import write_file
from tdsolve.formats.xcsp3.output import write_xcsp3
from tdsolve.generators import FAMILIES, Family, generate


@click.group("generate", subcommand_metavar="FAMILY [OPTIONS]")
def command() -> None:
    """Write an instance of a seeded family as XCSP3."""


def _add_family(name: str, family: Family) -> None:
    sizes: list[click.Parameter] = [
        click.Option([f"--{option.replace('_', '-')}"], is_flag=True, help=text)
        if default is False
        else click.Option(
            [f"--{option.replace('_', '-')}"],
            type=click.IntRange(min=least),
            default=default,
            show_default=True,
            metavar="N",
            help=text,
        )
        for option, default, least, text in family.parameters
    ]

    @command.command(name, help=family.build.__doc__, params=sizes)
    @options.seed
    @click.option("-o", "--output", default="-", metavar="OUT", help="Write to this file.")
    def write(seed: int, output: str, **parameters: int) -> None:
        write_file(output, write_xcsp3(generate(name, seed, **parameters)))


for _name, _family in FAMILIES.items():
    _add_family(_name, _family)

"""`tdsolve convert`."""

import os
from collections.abc import Callable

import click

from tdsolve.cli import options
from tdsolve.errors import InputError
from tdsolve.formats import load_model
from tdsolve.formats.destination import write_file
from tdsolve.formats.source import blamed_on


def _xcsp3(file: str) -> str:
    from tdsolve.formats.xcsp3.output import write_xcsp3

    return write_xcsp3(load_model(file))


def _graph(file: str) -> str:
    from tdsolve.formats.pace import format_gr, load_graph

    return format_gr(load_graph(file, None, options.warn)[0])


def _cnf(file: str) -> str:
    from tdsolve._native.deadline import Deadline
    from tdsolve.sat.dimacs import format_cnf
    from tdsolve.solving.options import DEFAULT_MEMORY

    return format_cnf(load_model(file), DEFAULT_MEMORY, Deadline())


# By the extension of the output: from the path of the input to the text to write.
_CONVERTERS: dict[str, Callable[[str], str]] = {
    ".cnf": _cnf,
    ".gr": _graph,
    ".xml": _xcsp3,
}


@click.command("convert")
@click.argument("file")
@click.argument("out")
def command(file: str, out: str) -> None:
    """Write an instance in the format that the extension of OUT names.

    .xml is XCSP3, .cnf is the SAT encoding in DIMACS format, and .gr is the constraint graph in
    PACE format.
    """
    extension = os.path.splitext(out)[1].lower()
    if extension not in _CONVERTERS:
        raise InputError(f"the name must end in {' or '.join(_CONVERTERS)}", file=out)
    with blamed_on(file):
        text = _CONVERTERS[extension](file)
    write_file(out, text)

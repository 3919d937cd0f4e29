"""`tdsolve convert`."""

import os
from collections.abc import Callable

import click

from tdsolve.cli import options
from tdsolve.cli.output import save, warn
from tdsolve.cli.signals import watch
from tdsolve.errors import InputError
from tdsolve.formats import load_model
from tdsolve.formats.source import blamed_on


def _xcsp3(file: str) -> str:
    from tdsolve.formats.xcsp3.output import write_xcsp3

    return write_xcsp3(load_model(file))


def _graph(file: str) -> str:
    from tdsolve.formats.pace import format_gr, load_graph

    return format_gr(load_graph(file, None, warn)[0])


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
@options.file
@click.argument("out", type=options.OUTPUT)
def command(file: str, out: str) -> None:
    """Write an instance in another format.

    The extension of OUT names it: .xml is XCSP3, .cnf is the SAT encoding in DIMACS format, and .gr
    is the constraint graph in PACE format.

    \b
    Example:
      tdsolve generate queens -o queens.xml
      tdsolve convert queens.xml queens.cnf
    """
    extension = os.path.splitext(out)[1].lower()
    if extension not in _CONVERTERS:
        raise InputError(f"the name must end in {' or '.join(_CONVERTERS)}", file=out)
    with watch.working("converting"), blamed_on(file):
        text = _CONVERTERS[extension](file)
    save(out, text)

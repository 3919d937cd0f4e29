"""`tdsolve compile`: writes all the solutions of an instance as a decision diagram."""

from __future__ import annotations

from time import monotonic

import click

from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve.cli import options
from tdsolve.cli.output import emit_facts, refuse_to_replace, save
from tdsolve.cli.signals import watch
from tdsolve.compilation.compiler import METHODS, compile_model
from tdsolve.errors import InputError, LimitError
from tdsolve.formats import load_model
from tdsolve.formats.compiled_files import content_for, is_nnf
from tdsolve.formats.nnf import check_boolean
from tdsolve.formats.source import errors_located_in
from tdsolve.solving.options import Options


@click.command("compile")
@options.file
@click.option(
    "-o",
    "--output",
    type=options.OUTPUT,
    required=True,
    metavar="OUT",
    help="Write this .tdc file; or for 0/1 variables, this .nnf file.",
)
@click.option(
    "--method", type=click.Choice(METHODS), default="auto", show_default=True, help="How to search."
)
@options.time_limit
@options.memory_limit
@options.as_json
def command(
    file: str,
    output: str,
    method: str,
    time_limit: float | None,
    memory_limit: int | None,
    as_json: bool,
) -> None:
    """Compile an instance, so that each later question is quick.

    `solve`, `count`, `sample` and `info` take a .tdc file in place of the instance.

    \b
    Example:
      tdsolve generate colouring -o grid.xml
      tdsolve compile grid.xml -o grid.tdc
      tdsolve count grid.tdc --given 'x[0][0]=1'
    """
    if output == "-":
        raise InputError("give -o the name of a file: its suffix chooses the format")
    refuse_to_replace(file, output)
    started, deadline = monotonic(), Deadline(time_limit)
    try:
        with watch.working("reading"), errors_located_in(file):
            model = load_model(file, deadline)
            if is_nnf(output):
                check_boolean(model)
            watch.progress.status = "compiling"
            compiled = compile_model(model, Options(method, memory_limit=memory_limit), deadline)
            content = content_for(output, compiled, deadline)
    except TimeUp:
        raise LimitError("the time limit passed before the model was compiled", file=file) from None
    save(output, content)
    seconds = round(monotonic() - started, 3)
    emit_facts(compiled.facts(Deadline()) | {"seconds": seconds}, as_json)

"""`tdsolve check`."""

import re
from collections.abc import Iterator

import click

from tdsolve.cli import options
from tdsolve.cli.output import emit, warn
from tdsolve.cli.signals import watch
from tdsolve.errors import InputError
from tdsolve.formats import parse_model
from tdsolve.formats.pace import checked_td, graph_of, sniffed
from tdsolve.formats.source import blamed_on, name_of, read_chunks, read_text


@click.command("check")
@options.file
@click.argument("answer", type=options.INPUT)
def command(file: str, answer: str) -> int:
    """Check a solution or a tree decomposition.

    ANSWER is a solver's output, an <instantiation>, the output of `solve --json`, or a PACE .td.
    For a .td, FILE may be a graph. Exits with 0 if it is right, and with 1 if not.

    \b
    Example:
      tdsolve generate queens -o queens.xml
      tdsolve solve queens.xml > answer.txt
      tdsolve check queens.xml answer.txt
    """
    if file == answer == "-":
        raise InputError("only one of FILE and ANSWER can be standard input")
    with watch.working("checking"), blamed_on(file):
        text = read_text(answer)
        is_instance, chunks = sniffed(read_chunks(file))
        if is_instance and not re.search(r"(?m)^[ \t]*(s[ \t]+td\b|b[ \t]+\d)", text):
            valid, message = _check_solutions(chunks, answer, text)
        else:
            valid, message = _check_decomposition(file, chunks, text)
    emit(f"{'valid' if valid else 'invalid'}: {message}")
    return 0 if valid else 1


def _check_decomposition(file: str, chunks: Iterator[str], text: str) -> tuple[bool, str]:
    graph, names = graph_of(chunks, None, lambda cause: warn(f"{name_of(file)}: {cause}"))
    try:
        tree = checked_td(text, graph, names)
    except InputError as fault:
        return False, str(fault)
    return True, f"a tree decomposition of width {tree.width}"


def _check_solutions(chunks: Iterator[str], answer: str, text: str) -> tuple[bool, str]:
    from tdsolve.formats.answers import Checker, read_answers

    model = parse_model(chunks)
    with blamed_on(answer):
        solutions = read_answers(text, model)
    checker = Checker(model)
    several = len(solutions) > 1
    for number, solution in enumerate(solutions, 1):
        fault, cost = checker.judge(solution)
        if fault:
            return False, f"solution {number}: {fault}" if several else fault
    if several:
        return True, f"the {len(solutions)} solutions satisfy all constraints"
    price = "" if cost is None else f", at cost {cost}"
    return True, f"the solution satisfies all constraints{price}"

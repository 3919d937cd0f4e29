"""`tdsolve check`."""

import click

from tdsolve.errors import InputError
from tdsolve.formats import load_model
from tdsolve.formats.source import blamed_on, read_text


@click.command("check")
@click.argument("file")
@click.argument("answer")
def command(file: str, answer: str) -> int:
    """Check a solution against an instance.

    ANSWER is a solver's output, an <instantiation>, or the output of `solve --json`.
    Exits with 0 if it is right, and with 1 if not.
    """
    if file == answer == "-":
        raise InputError("only one of FILE and ANSWER can be standard input")
    text = read_text(answer)
    valid, message = _check_solutions(file, answer, text)
    click.echo(f"{'valid' if valid else 'invalid'}: {message}")
    return 0 if valid else 1


def _check_solutions(file: str, answer: str, text: str) -> tuple[bool, str]:
    from tdsolve.formats.answers import Checker, read_answers

    model = load_model(file)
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

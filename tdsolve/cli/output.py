"""Printing and saving for all commands. A signal or the time limit never cuts a write short."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from tdsolve._native.memory import OutOfMemory
from tdsolve.cli.signals import watch
from tdsolve.errors import InputError, TdsolveError
from tdsolve.formats.destination import write_file, writing


def emit(*lines: str, end: str = "\n") -> None:
    """Prints lines to standard output, and flushes it."""
    watch.uninterrupted(partial(_print, "\n".join(lines) + end))


def _print(text: str) -> None:
    with writing("standard output"):
        sys.stdout.write(text)
        sys.stdout.flush()


def json_text(value: object) -> str:
    import json  # here, since most runs print none

    decimals: list[str] = []

    def as_marked_string(number: object) -> str:
        """A Decimal keeps all its digits, which a float might not."""
        decimals.append(f"\0{number:f}")
        return decimals[-1]

    text = json.dumps(value, default=as_marked_string)
    for marked in decimals:
        text = text.replace(json.dumps(marked), marked[1:], 1)
    return text


def emit_json(**fields: object) -> None:
    emit(json_text(fields))


def emit_facts(facts: dict[str, object], as_json: bool) -> None:
    """Prints one JSON object, or a line for each fact."""
    if as_json:
        emit_json(**facts)
    else:
        emit(*[f"{name:16}{'none' if fact is None else fact}" for name, fact in facts.items()])


def print_message(kind: str, message: str) -> None:
    """Prints `kind: message` on standard error. A failure to write is ignored."""
    with suppress(OSError):
        watch.uninterrupted(partial(print, f"{kind}: {message}", file=sys.stderr))


def warn(message: str) -> None:
    print_message("warning", message)


@contextmanager
def until_out_of_memory() -> Iterator[None]:
    """Ends its block with a warning if the memory runs out, so that what is known gets printed."""
    try:
        yield
    except MemoryError as error:
        warn_of_stop(error if isinstance(error, OutOfMemory) else OutOfMemory())


@contextmanager
def log_shown(is_wanted: bool) -> Iterator[None]:
    """Prints the solver's log on standard error, during its block."""
    if not is_wanted:
        yield
        return
    import logging

    def show(record: logging.LogRecord) -> bool:
        print_message("log", record.getMessage())
        return False

    logger = logging.getLogger("tdsolve")
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addFilter(show)
    try:
        yield
    finally:
        logger.removeFilter(show)
        logger.setLevel(level)


def warn_of_stop(error: TdsolveError) -> None:
    warn(f"stopped early: {error.cause}")


def refuse_to_replace(source: str, path: str) -> None:
    """Raises InputError if an output's path leads to the file that the command reads."""
    with suppress(OSError):
        read = os.fstat(0) if source == "-" else os.stat(source)
        if os.path.isfile(path) and os.path.samestat(read, os.stat(path)):
            raise InputError("cannot write: it is also the input", file=path)


def save(path: str, content: str | bytes) -> None:
    """Writes a file atomically, or standard output for `-`."""
    if path == "-" and isinstance(content, str):
        emit(content, end="")
    else:
        watch.uninterrupted(partial(write_file, path, content))


def write_all(outputs: Iterable[Callable[[], None]]) -> None:
    """Tries every output before it raises, so that one failed write does not lose the others."""
    errors: list[Exception] = []
    for output in outputs:
        try:
            output()
        except (InputError, BrokenPipeError) as error:
            errors.append(error)
    if errors:
        raise min(errors, key=lambda error: isinstance(error, BrokenPipeError))

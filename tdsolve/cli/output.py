"""Everything that a command prints or saves goes through here."""

import json
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from tdsolve.cli.signals import watch
from tdsolve.errors import InputError
from tdsolve.formats.destination import write_file, writing


def emit(*lines: str, end: str = "\n") -> None:
    """Prints to standard output at once, and no stop cuts it short."""
    watch.whole(partial(_print, "\n".join(lines) + end))


def _print(text: str) -> None:
    with writing("standard output"):
        sys.stdout.write(text)
        sys.stdout.flush()


def emit_json(**fields: object) -> None:
    emit(json.dumps(fields))


def tell(kind: str, message: str) -> None:
    """A line on standard error. The run goes on even if nobody can be told."""
    with suppress(OSError):
        watch.whole(partial(print, f"{kind}: {message}", file=sys.stderr))


def warn(message: str) -> None:
    tell("warning", message)


def save(path: str, text: str) -> None:
    """To a file, which is replaced whole or not at all, or to standard output for `-`."""
    if path == "-":
        emit(text, end="")
    else:
        watch.whole(partial(write_file, path, text))


def each_of(outputs: Iterable[Callable[[], None]]) -> None:
    """Tries them all before it raises: a closed pipe or a full disk must not cost the others."""
    errors: list[Exception] = []
    for output in outputs:
        try:
            output()
        except (InputError, BrokenPipeError) as error:
            errors.append(error)
    if errors:
        raise min(errors, key=lambda error: isinstance(error, BrokenPipeError))

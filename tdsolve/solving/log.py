"""The log of a run, through the standard `logging` module, which tdsolve itself never loads."""

import sys


def log(message: str, *arguments: object) -> None:
    """Logs to the logger `tdsolve`, at the level INFO.

    Importing `logging` takes as long as solving a small file. A program that has not imported it
    has no handler either.
    """
    if logging := sys.modules.get("logging"):
        logging.getLogger("tdsolve").info(message, *arguments, stacklevel=2)

"""The `tdsolve` command. Each subcommand is a module, loaded only when it runs."""

import gc
import os
import signal
import sys
from importlib import import_module

import click

from tdsolve.errors import TdsolveError, UnsupportedError

# Each is a module of this package with a click command named `command`.
_COMMANDS: list[str] = [
    # one a line
    "solve",
    "count",
    "sample",
    "info",
    "check",
    "compare",
    "convert",
    "decompose",
    "explain",
    "filter",
    "generate",
]


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"tdsolve.cli.{cmd_name}").command
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="tdsolve")
def main() -> None:
    """Solve, count and decompose constraint problems."""


def _fail(message: object, code: int = 2) -> int:
    print("error: " + " ".join(str(message).splitlines()), file=sys.stderr)
    return code


def execute(arguments: list[str]) -> int:
    """Runs a command line and returns its exit code. Every error becomes one line."""
    try:
        code = main.main(arguments, "tdsolve", standalone_mode=False)
        sys.stdout.flush()
        return code if isinstance(code, int) else 0
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.ClickException as error:
        return _fail(error.format_message())
    except UnsupportedError as error:
        error.cause = f"unsupported: {error.cause}"
        return _fail(error)
    except TdsolveError as error:
        return _fail(error)
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted", 130)
    except BrokenPipeError:
        return 141
    except MemoryError:
        return _fail("out of memory")
    except OSError as error:
        return _fail(": ".join(filter(None, [error.filename, error.strerror or str(error)])))


def run() -> None:
    """The console script."""
    # A model is millions of small objects with no cycles: collecting or freeing them only costs.
    gc.set_threshold(200_000, 100, 1000)
    sys.set_int_max_str_digits(0)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    code = execute(sys.argv[1:])
    gc.freeze()
    if code == 141:
        os._exit(code)  # exiting normally would flush into the closed pipe again
    sys.exit(code)

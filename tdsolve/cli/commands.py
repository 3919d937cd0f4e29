"""The table of commands. Each is a module of this package, loaded only when it is needed."""

import os
from importlib import import_module

import click

from tdsolve.errors import InputError

_COMMANDS = [
    "solve",
    "count",
    "sample",
    "compile",
    "explain",
    "filter",
    "info",
    "decompose",
    "compare",
    "check",
    "convert",
    "generate",
    "minizinc",
    "flatzinc",
]
_COMPLETE = "_TDSOLVE_COMPLETE"


class _LazyGroup(click.Group):
    """A click group that imports a subcommand's module only when it is used."""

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
    """Solve, count and decompose constraint problems.

    FILE is an XCSP3 or XCSP 2 instance, plain or compressed, or - for standard input.

    \b
    Example:
      tdsolve generate queens -o queens.xml
      tdsolve solve queens.xml
    """


def dispatch(arguments: list[str]) -> int:
    """Runs a command line, in place of click's `main`, which would catch Ctrl-C and EPIPE."""
    if instruction := os.environ.get(_COMPLETE):
        from click.shell_completion import shell_complete

        return shell_complete(main, {}, "tdsolve", _COMPLETE, instruction)
    try:
        with main.make_context("tdsolve", list(arguments)) as context:
            return main.invoke(context) or 0
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return error.exit_code
    except click.ClickException as error:
        raise InputError(error.format_message()) from None

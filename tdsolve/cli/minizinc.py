"""`tdsolve minizinc`: registers this installation as a solver of MiniZinc."""

import json
import sys
from importlib.metadata import version
from pathlib import Path
from shlex import quote

import click

from tdsolve.cli.output import emit, save
from tdsolve.errors import InputError
from tdsolve.formats import flatzinc


@click.command("minizinc")
@click.option(
    "--directory",
    type=click.Path(file_okay=False),
    metavar="DIR",
    help="Write the configuration here, and not in ~/.minizinc/solvers.",
)
def command(directory: str | None) -> None:
    """Register tdsolve with MiniZinc.

    Afterwards, `minizinc --solver tdsolve model.mzn data.dzn` runs this installation.

    \b
    Example:
      tdsolve minizinc --directory solvers
    """
    shipped = Path(flatzinc.__file__).absolute().with_name("tdsolve.msc")
    configuration = json.loads(shipped.read_text("utf-8"))
    configuration["version"] = version("tdsolve")
    configuration["mznlib"] = str(shipped.with_name(configuration["mznlib"]))
    folder = Path.home() / ".minizinc" / "solvers" if directory is None else Path(directory)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder: {error.strerror}", file=str(folder)) from None
    launcher = folder.absolute() / configuration["executable"]
    _write_launcher(launcher)
    configuration["executable"] = str(launcher)
    save(str(folder / shipped.name), json.dumps(configuration, indent=2, ensure_ascii=False) + "\n")
    emit(f"wrote {folder / shipped.name}")
    if directory is not None:
        emit(f"MiniZinc finds it with MZN_SOLVER_PATH={folder.absolute()}")


def _write_launcher(path: Path) -> None:
    """MiniZinc cannot run Python itself: it follows links, and so leaves a virtual environment.

    `-P` keeps the files in a model's folder from being imported as modules.
    """
    save(str(path), f'#!/bin/sh\nexec {quote(sys.executable)} -P -m tdsolve flatzinc "$@"\n')
    path.chmod(0o755)

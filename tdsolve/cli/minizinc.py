"""`tdsolve minizinc`: registers this installation as a solver of MiniZinc."""

import json
import sys
from importlib.metadata import version
from pathlib import Path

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
    # No PATH is needed, and -P keeps a model's folder out of Python's search for modules.
    configuration["executable"][:0] = [sys.executable, "-P", "-m"]
    folder = Path.home() / ".minizinc" / "solvers" if directory is None else Path(directory)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder: {error.strerror}", file=str(folder)) from None
    save(str(folder / shipped.name), json.dumps(configuration, indent=2, ensure_ascii=False) + "\n")
    emit(f"wrote {folder / shipped.name}")
    if directory is not None:
        emit(f"MiniZinc finds it with MZN_SOLVER_PATH={folder.absolute()}")

"""A problem, as users of the library hold it."""

from __future__ import annotations

from tdsolve.formats import load_model
from tdsolve.formats.source import PathLike
from tdsolve.model.model import Model


class Problem:
    """Variables, constraints and at most one objective."""

    def __init__(self) -> None:
        self._model = Model()


def load(path: PathLike) -> Problem:
    """Reads an XCSP3 or XCSP 2 file, plain or compressed. `-` is standard input."""
    problem = Problem()
    problem._model = load_model(path)
    return problem

"""Solves the current model of PyCSP3, in place of its own `solve`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import inf
from tempfile import TemporaryDirectory
from time import monotonic
from types import SimpleNamespace
from typing import Any

from tdsolve._arguments import seconds_of
from tdsolve.api.solve import solutions
from tdsolve.api.solve import solve as solve_problem
from tdsolve.errors import InputError, LimitError
from tdsolve.modelling.problem import Problem, load

__all__ = ["solve"]


def solve(*, sols: Any = None, **settings: Any) -> Any:
    """Solves the model, and returns PyCSP3's SAT, OPTIMUM, UNSAT or UNKNOWN.

    Afterwards `value`, `values`, `status`, `bound`, `solution` and `n_solutions` work as they do
    after PyCSP3's `solve`. `sols` is a number of solutions to list, or ALL, for a model with no
    objective. The other keywords are those of `tdsolve.solve`, with variables of PyCSP3 as keys.
    """
    # Importing PyCSP3 reads the command line and patches built-in types, so only a call does it.
    import pycsp3

    for key in settings.keys() & {"given", "hint"}:
        if isinstance(settings[key], Mapping):
            settings[key] = {getattr(x, "id", x): value for x, value in settings[key].items()}
    with TemporaryDirectory() as folder:
        compiled = pycsp3.Compilation.compile(os.path.join(folder, "model.xml"), verbose=-1)
        if compiled is None or not os.path.exists(compiled[0]):
            raise InputError("PyCSP3 did not compile the model")
        with _plain_operators():
            problem = load(compiled[0])
    with _plain_operators():
        if sols is None:
            result = solve_problem(problem, **settings)
            found = [result.solution] if result.solution is not None else []
            status, objective = result.status, result.objective
        else:
            found, is_complete = _listed(problem, None if sols == pycsp3.ALL else sols, settings)
            status = "SATISFIABLE" if found else "UNSATISFIABLE" if is_complete else "UNKNOWN"
            objective = None
        last = _fill_in(found)
    statuses = {
        "SATISFIABLE": pycsp3.SAT,
        "OPTIMUM FOUND": pycsp3.OPTIMUM,
        "UNSATISFIABLE": pycsp3.UNSAT,
    }
    # PyCSP3's functions read these attributes of its last solver.
    pycsp3._solver = SimpleNamespace(
        status=statuses.get(status, pycsp3.UNKNOWN),
        last_solution=last,
        n_solutions=len(found),
        bound=objective,
        core=None,
    )
    return pycsp3.status()


@contextmanager
def _plain_operators() -> Iterator[None]:
    """Turns off the meaning that PyCSP3 gives to `in` and `*` on built-in collections."""
    from pycsp3.tools.curser import OpOverrider

    was_on = OpOverrider.activated
    OpOverrider.activated = False
    try:
        yield
    finally:
        OpOverrider.activated = was_on


def _listed(
    problem: Problem, limit: int | None, settings: dict[str, Any]
) -> tuple[list[Any], bool]:
    """The solutions, and whether the search ended before the time limit."""
    if problem._model.objective:
        raise InputError("sols is for a model with no objective")
    # PyCSP3 may write the holes of an array as variables, so its solvers all leave free ones out.
    settings = {**settings, "ignore_unconstrained": True}
    found = []
    started = monotonic()
    try:
        for solution in solutions(problem, limit=limit, **settings):
            found.append(solution)
    except LimitError:
        if monotonic() - started < (seconds_of(settings.get("time_limit")) or inf):
            raise
        return found, False
    return found, True


def _fill_in(found: Sequence[Mapping[str, Any]]) -> Any:
    """Gives the variables their values in each solution. Returns the last as an Instantiation."""
    from lxml import etree
    from pycsp3 import ANY, flatten
    from pycsp3.classes.entities import EVar, VarEntities
    from pycsp3.classes.main.variables import Variable
    from pycsp3.solvers.solver import Instantiation

    variables: list[Any] = []
    for entity in VarEntities.items:
        variables += [entity.variable] if isinstance(entity, EVar) else flatten(entity.variables)
    for variable in variables:
        variable.values = [solution.get(variable.id, ANY) for solution in found]
        variable.value = variable.values[-1] if found else None

    def nested_values(item: Any) -> Any:
        if item is None or isinstance(item, Variable):
            return None if item is None else item.value
        item.values = [nested_values(part) for part in item]
        return item.values

    for array in Variable.arrays:
        nested_values(array)
    if not found:
        return None
    root, values = etree.Element("instantiation"), [variable.value for variable in variables]
    etree.SubElement(root, "list").text = " ".join([variable.id for variable in variables])
    etree.SubElement(root, "values").text = " ".join(map(str, values))
    text = etree.tostring(root, pretty_print=True, encoding="unicode").strip()
    return Instantiation(root, variables, values, text)

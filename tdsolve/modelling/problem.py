"""The public `Problem` class, and `load`.

`Problem` inherits its modelling methods from `BaseProblem` and its subclasses for graphs,
intervals and routes. This module adds removal, ranked objectives, copying, weights, the constraint
graph, and files.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import deepcopy
from typing import Any, Self

from tdsolve._arguments import warn
from tdsolve.errors import InputError, UnsupportedError
from tdsolve.formats import load_model
from tdsolve.formats.destination import write_file
from tdsolve.formats.source import PathLike, checked_path
from tdsolve.model.model import Model
from tdsolve.modelling.expression import Operand, Variable, same_model
from tdsolve.modelling.graphs import GraphProblem
from tdsolve.modelling.intervals import IntervalProblem
from tdsolve.modelling.lists import members
from tdsolve.modelling.routes import RoutingProblem


class Problem(GraphProblem, IntervalProblem, RoutingProblem):
    """Variables, constraints and any objectives. It can be extended after it is solved.

    >>> import tdsolve
    >>> from tdsolve import constraints
    >>> problem = tdsolve.Problem()
    >>> q = problem.array("q", 8, range(8))
    >>> for slope in -1, 0, 1:
    ...     problem.add(constraints.all_different(q[i] + slope * i for i in range(8)))
    >>> problem.add(q[0] < q[7])
    """

    _edits = 0  # changes that add no variable and no constraint
    # For `solve`: the `_revision` that it last solved, the values that it began with, and its own.
    _last_solved: tuple[tuple[int, ...], Sequence[int], Sequence[int]] | None = None

    def _revision(self) -> tuple[int, ...]:
        """Differs after each change to the problem."""
        return len(self._model.names), len(self._model.constraints), self._edits

    def remove(self, name: str) -> None:
        """Removes each constraint that was added under this name, or has it in the file."""
        constraints = self._model.constraints
        rows = range(len(constraints)) if isinstance(name, str) else ()
        named = {row for row in rows if constraints.instance(row).name == name}
        if not named:
            raise InputError(f"no constraint is named {name!r:.50}")
        self._model.constraints = constraints.without(named)
        self._edits += 1

    def then_minimize(self, objective: Operand) -> None:
        """Adds an objective that decides among the solutions that are best by the earlier ones."""
        self._add_objective(objective, False)

    def then_maximize(self, objective: Operand) -> None:
        """Adds an objective that decides among the solutions that are best by the earlier ones."""
        self._add_objective(objective, True)

    def _set_objective(self, item: Operand, maximize: bool) -> None:
        super()._set_objective(item, maximize)
        self._edits += 1

    def _add_objective(self, item: Operand, maximize: bool) -> None:
        first = self._model.objective
        if first and first.restates_weights:
            raise UnsupportedError("a second objective for a UAI network")
        objective = self._objective(item, maximize)
        if first and objective.functions:  # only the first objective may have them
            from tdsolve.model.cost_function import with_expressions

            objective = with_expressions(objective)
        self._model.add_objective(objective)
        self._edits += 1

    def __copy__(self) -> Self:
        """A problem that grows on its own. The variables declared so far belong to both."""
        variables, shared = self.variables, self._model
        if not shared.lineage or (variables and variables[-1]._model is shared):
            # The variables keep this model. Each problem goes on with a descendant of it.
            shared.lineage = shared.lineage or (object(),)
            self._model = shared.copy()
            self._model.lineage = (*shared.lineage, object())
            shared.constraints = []
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__)
        twin._model = self._model.copy()
        twin._model.lineage = (*self._model.lineage[:-1], object())
        twin._names, twin._variables = None, dict(self._variables)
        return twin

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """As `copy.copy`, with copies of any propagators and of a subclass's attributes."""
        twin = memo[id(self)] = self.__copy__()
        twin._model.constraints = deepcopy(twin._model.constraints, memo)
        for attribute in twin.__dict__.keys() - {"_model", "_names", "_variables"}:
            setattr(twin, attribute, deepcopy(getattr(twin, attribute), memo))
        return twin

    def weigh(self, variables: Any, weights: Any, *, default: float = 1) -> None:
        """Weighs each value of a variable, or each tuple of some variables, for `count`.

        `weights` maps values or tuples to numbers, and those that it leaves out weigh `default`.
        It may also be nested lists or an array, over the values in increasing order. A solution
        weighs the product of its weights.

        >>> import tdsolve
        >>> problem = tdsolve.Problem()
        >>> rain, wet = problem.array("x", 2, range(2))
        >>> problem.weigh(rain, {0: 0.75, 1: 0.25})
        >>> problem.weigh([rain, wet], [[0.5, 0.5], [0, 1]])
        >>> problem.add(wet == 1)
        >>> float(tdsolve.count(problem))
        0.625
        """
        from tdsolve.modelling.weights import weight_table

        scope = members(variables)
        for variable in scope:
            if not isinstance(variable, Variable):
                raise InputError(f"only variables have weights, and not {variable!r:.50}")
            same_model(self._model, variable._model)
        numbers = tuple([variable._detail for variable in scope])
        self._model.weights.append(weight_table(self._model, numbers, weights, default))

    def read_evidence(self, path: PathLike) -> None:
        """Fixes the variables that a UAI evidence file observes, in a network from `load`."""
        from tdsolve.formats.uai import load_evidence

        load_evidence(self._model, checked_path(path), None)
        self._edits += 1

    def hyperedges(self) -> list[tuple[str, ...]]:
        """The constraint graph on the variables' names, for `tdsolve.decomp.decompose`.

        It lists each variable alone, and then the variables of each constraint.
        """
        names = self._model.names
        scopes = [tuple([names[x] for x in scope]) for scope in self._model.scopes()]
        return [(name,) for name in names] + scopes

    def to_xcsp3(self) -> str:
        """The problem as the text of an XCSP3 file."""
        from tdsolve.formats.xcsp.xcsp3.output import write_xcsp3

        if self._model.weights or self._model.projection is not None:
            warn("XCSP3 has no weights and no projection, so counts of the file will differ")
        return write_xcsp3(self._model)

    def write(self, path: PathLike) -> None:
        """Writes the problem to an XCSP3 file. A suffix such as `.gz` compresses it."""
        write_file(checked_path(path), self.to_xcsp3())

    def __repr__(self) -> str:
        model = self._model
        return f"<Problem: {len(model.names)} variables, {len(model.constraints)} constraints>"


def model_of(problem: Problem) -> Model:
    """The model of a problem that a user passed. Anything else raises InputError."""
    model = getattr(problem, "_model", None)
    if not isinstance(model, Model):
        raise InputError(f"expected a Problem, not {type(problem).__name__}: see tdsolve.load")
    return model


def load(path: PathLike) -> Problem:
    """Reads an instance in any format, plain or compressed. `-` is standard input.

    >>> problem = tdsolve.load("instances/figure1.xml")  # doctest: +SKIP
    """
    problem = Problem()
    problem._model = load_model(checked_path(path))
    return problem

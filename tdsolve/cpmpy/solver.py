"""The solver class that CPMpy calls."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from time import monotonic
from typing import Any, Self

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.globalconstraints import DirectConstraint
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import flatlist
from cpmpy.expressions.variables import NegBoolView, _BoolVarImpl, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations.decompose_global import decompose_in_tree, decompose_objective
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.normalize import toplevel_list
from cpmpy.transformations.safening import no_partial_functions, safen_objective

import tdsolve
from tdsolve._native.deadline import Deadline
from tdsolve.api.run import Run
from tdsolve.api.solve import Result, count, run_solver, solutions
from tdsolve.cpmpy.translation import NATIVE, CpmpyTranslator
from tdsolve.errors import LimitError
from tdsolve.model.constraints.generic import Intension
from tdsolve.model.terms import Call
from tdsolve.modelling.problem import Problem

_STATUSES = {
    "SATISFIABLE": ExitStatus.FEASIBLE,
    "OPTIMUM FOUND": ExitStatus.OPTIMAL,
    "UNSATISFIABLE": ExitStatus.UNSATISFIABLE,
    "UNKNOWN": ExitStatus.UNKNOWN,
}


class CPM_tdsolve(SolverInterface):  # type: ignore[misc]
    """CPMpy's interface to tdsolve. It is incremental, and keeps CPMpy's global constraints whole.

    Other keywords of `solve` and `solveAll` are those of `tdsolve.solve` and `tdsolve.solutions`.
    `result` is tdsolve's own Result of the last `solve`.
    """

    supported_global_constraints = supported_reified_global_constraints = NATIVE

    def __init__(self, cpm_model: Any = None, subsolver: str | None = None) -> None:
        if subsolver is not None:
            raise NotSupportedError("tdsolve has no subsolvers: pass method= to solve")
        self._translator = CpmpyTranslator()
        self._hint: dict[str, int] | None = None
        self._failed: tuple[Run, list[Any]] | None = None  # the last run, and its assumptions
        self.result: Result | None = None
        super().__init__(name="tdsolve", cpm_model=cpm_model)

    @staticmethod
    def supported() -> bool:
        return True

    @classmethod
    def version(cls) -> str:
        return tdsolve.__version__

    @property
    def native_model(self) -> Problem:
        """The problem so far. `solver_var` gives its variables."""
        return self._translator.problem

    def solver_var(self, cpm_var: Any) -> Any:
        if isinstance(cpm_var, NegBoolView):
            return ~self._translator.variable(cpm_var._bv)
        if isinstance(cpm_var, _NumVarImpl):
            return self._translator.variable(cpm_var)
        return self._translator.integer(cpm_var)

    # The model

    def transform(self, cpm_expr: Any) -> Any:
        constraints = no_partial_functions(toplevel_list(cpm_expr))
        return decompose_in_tree(constraints, NATIVE, NATIVE, csemap=self._csemap)

    def add(self, cpm_expr: Any) -> Self:
        self._declare(get_variables(cpm_expr))
        self._post(self.transform(cpm_expr))
        return self

    def _declare(self, variables: Iterable[Any]) -> None:
        for variable in variables:
            self.user_vars.add(variable)
            self._translator.variable(variable)

    def _post(self, constraints: Iterable[Any]) -> None:
        for constraint in constraints:
            if isinstance(constraint, DirectConstraint):
                self.native_model.add(constraint.callSolver(self, tdsolve.constraints))
            else:
                self._translator.post(constraint)

    def objective(self, expr: Any, minimize: bool) -> None:
        if isinstance(expr, FloatSum):
            raise NotSupportedError("tdsolve takes only integers: scale the weights of a FloatSum")
        self._declare(get_variables(expr))
        if hasattr(expr, "is_bool"):  # and is no plain number
            expr, guards = safen_objective(expr)
            expr, definitions = decompose_objective(expr, NATIVE, NATIVE, csemap=self._csemap)
            self._post(self.transform([*guards, *definitions]))
        problem = self.native_model
        problem._model.set_objective(self._translator.objective(expr, not minimize))
        problem._edits += 1

    def has_objective(self) -> bool:
        return self.native_model._model.objective is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Replaces any earlier hint. It may be partial or wrong."""
        self._hint = {}
        for variable, value in zip(flatlist([cpm_vars]), flatlist([vals]), strict=True):
            if value is not None:
                self._hint.update([self._assignment(variable, value)])

    def _assignment(self, variable: Any, value: Any) -> tuple[str, int]:
        """A variable's name in the problem, and its value there. It declares a new variable."""
        if isinstance(variable, NegBoolView):
            variable, value = variable._bv, not value
        self._declare([variable])
        return self._translator.variable(variable).name, self._translator.integer(value)

    def _choices(self, assumptions: Iterable[Any]) -> dict[str, set[int]]:
        given: dict[str, set[int]] = {}
        for literal in assumptions:
            if not isinstance(literal, _BoolVarImpl):
                raise TypeError(
                    f"an assumption is a Boolean variable or its negation, not {literal}"
                )
            name, value = self._assignment(literal, True)
            given[name] = given.get(name, {value}) & {value}
        return given

    # Solving

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        **kwargs: Any,
    ) -> bool:
        """Whether there is a solution in which the assumptions, which are literals, are true.

        `display` is shown or called for each better solution.
        """

        def show(result: Result) -> None:
            self._fill_in(result.solution, result.objective)
            self.print_display(display)

        started, literals = monotonic(), [] if assumptions is None else list(assumptions)
        settings: Any = {"time_limit": time_limit, "hint": self._hint, **kwargs}
        settings["given"] = self._choices(literals)
        if display is not None:
            settings["on_solution"] = show
        self._failed = None
        run, result = run_solver(self.native_model, settings)
        if result.status == "UNSATISFIABLE":
            self._failed = run, literals
        self.result = result
        self._fill_in(result.solution, result.objective)
        self._set_status(_STATUSES[result.status], started)
        return bool(result)

    def get_core(self) -> list[Any]:
        """Assumptions of the last `solve` that have no solution together.

        It shrinks them for as long as that call's time limit, or as `Result.conflict` is shrunk.
        """
        from tdsolve.api.conflict import ConflictFinder

        assert self._failed, "get_core needs the last solve to have been unsatisfiable"
        run, literals = self._failed
        finder = ConflictFinder(run)
        finder.shrink(Deadline(run.options.time_limit))
        names = {run.source.names[x] for x in finder.choices}
        return [literal for literal in literals if self._assignment(literal, True)[0] in names]

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        assumptions: Iterable[Any] | None = None,
        **kwargs: Any,
    ) -> int:
        """The number of solutions, or with an objective of optimal ones. The solver stays usable.

        With no display, no limit and no keyword, it counts them and does not list them.
        """
        started, literals = monotonic(), [] if assumptions is None else list(assumptions)
        only_counts = display is None and time_limit is solution_limit is None and not kwargs
        given, optimum, found, status = self._choices(literals), None, 0, ExitStatus.OPTIMAL
        if self.has_objective() or only_counts:
            self.solve(time_limit, literals, **kwargs)
            optimum = self.objective_value_
            if self.cpm_status.exitstatus != (
                status if self.has_objective() else ExitStatus.FEASIBLE
            ):
                return 0  # there is none, or none is known to be optimal
        problem, shown = self._problem_at(optimum), self._projection()
        if only_counts:
            found = count(problem, given=given, project=shown)
        else:
            self._fill_in(None, None)
            end = None if time_limit is None else started + time_limit
            left = time_limit if optimum is None or end is None else max(end - monotonic(), 1e-9)
            try:
                for solution in solutions(
                    problem,
                    limit=solution_limit,
                    project=shown,
                    given=given,
                    time_limit=left,
                    **kwargs,
                ):
                    found += 1
                    self._fill_in(solution, optimum)
                    self.print_display(display)
            except LimitError:
                if end is None or monotonic() < end:
                    raise
                status = ExitStatus.FEASIBLE if found else ExitStatus.UNKNOWN
        if found == solution_limit:
            status = ExitStatus.FEASIBLE if found else ExitStatus.UNKNOWN
        is_refuted = not found and status == ExitStatus.OPTIMAL
        self._set_status(ExitStatus.UNSATISFIABLE if is_refuted else status, started)
        return int(found)

    def _problem_at(self, optimum: int | None) -> Problem:
        """A problem with the solutions whose objective, if there is one, has that value."""
        model = self.native_model._model
        if model.objective is None or optimum is None:
            return self.native_model
        problem = Problem()
        problem._model = replace(model.copy(), objective=None)
        problem._model.add(Intension(Call("eq", (model.objective.arithmetic(), optimum))))
        return problem

    def _projection(self) -> list[str] | None:
        """The user's variables, if CPMpy has added others, which may have several values."""
        variables = self._translator.variables
        names = {variable.name for variable in self.user_vars}
        return (
            None
            if len(names) == len(variables)
            else [variables[n].name for n in variables if n in names]
        )

    def _fill_in(self, solution: Mapping[str, Any] | None, objective: int | None) -> None:
        self.objective_value_ = objective
        variables = self._translator.variables
        for variable in self.user_vars:
            value = None if solution is None else solution.get(variables[variable.name].name)
            is_truth = value is not None and isinstance(variable, _BoolVarImpl)
            variable._value = bool(value) if is_truth else value

    def _set_status(self, status: Any, started: float) -> None:
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus = status
        self.cpm_status.runtime = self.cpm_status.solve_time = monotonic() - started

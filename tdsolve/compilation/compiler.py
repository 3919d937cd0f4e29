"""From a model as written to its compiled form, within the limits on time and memory."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from tdsolve import parameters
from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve._native.memory import OutOfMemory
from tdsolve._native.pausing import Pausable
from tdsolve.compilation.totals import with_reachable_totals
from tdsolve.compilation.tree_search import RecordingSearch, pseudo_tree
from tdsolve.diagram.builder import DiagramBuilder
from tdsolve.diagram.compiled import CompiledModel, LinearObjective
from tdsolve.diagram.diagram import FALSE, Diagram
from tdsolve.diagram.validation import DiagramValidator
from tdsolve.errors import InputError, LimitError, UnsupportedError
from tdsolve.model.model import Model
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Var
from tdsolve.rewrite.builder import Builder, Infeasible
from tdsolve.rewrite.flatten import flatten
from tdsolve.rewrite.objective import lower_objective, require_value
from tdsolve.rewrite.presolved_model import PresolvedModel
from tdsolve.solving.memory import Allowance
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import PreparedModel, Task
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.planning import Planner
from tdsolve.solving.strategies.schedule import counts_by_clauses

METHODS = "auto", "btd", "sat"
_CHECKED_SOLUTIONS = 2


def compile_model(source: Model, options: Options, deadline: Deadline) -> CompiledModel:
    """Raises LimitError at a limit, with the width and the constraints that cause it."""
    if options.method not in METHODS:
        raise InputError(f"the method {options.method} cannot compile: choose auto, btd or sat")
    if source.weights or source.projection is not None:
        what = "weights" if source.weights else "a projection"
        raise UnsupportedError(f"compiling a model with {what}; `count` takes it as it is")
    deadline.memory = Allowance(source, options.memory).watch()
    try:
        with deadline.memory.counting():
            compiled = _compiled(source, options, deadline)
            _check(compiled, source, deadline)
            return compiled
    except TimeUp:
        cause = "the time limit passed"
    except OutOfMemory as error:
        cause = error.cause
    from tdsolve.solving.model_statistics import width_and_causes

    raise LimitError(f"{cause} before the model was compiled; {width_and_causes(source)}")


def _compiled(source: Model, options: Options, deadline: Deadline) -> CompiledModel:
    """No presolve runs: its rules for counting lose solutions, and the others gain nothing here."""
    declared = Model(
        list(source.names),
        list(source.domains),
        arrays=list(source.arrays),
        symbols=list(source.symbols),
        symbolic=set(source.symbolic),
        spellings=dict(source.spellings),
    )
    ranked = source.objective.ranked() if source.objective else ()
    try:
        builder = flatten(source, options.maintained, deadline)
        objectives = [_linear(builder, each, each is ranked[-1]) for each in ranked]
        flat = PresolvedModel(builder.model, len(source.domains))
        prepared = PreparedModel(source, Task.LIST, options.maintained, flat)
        prepared = prepared.restricted_to(flat.model, deadline)
        if (narrower := with_reachable_totals(prepared.model, deadline)) is not prepared.model:
            prepared = prepared.restricted_to(narrower, deadline)
        method, diagram = _first_to_finish(Query(prepared, options, deadline))
    except Infeasible:
        objectives = [LinearObjective(o.maximize, "sum", {}, 0, o.decimals) for o in ranked]
        method, diagram = "presolve", DiagramBuilder(len(source.domains), deadline).finish(FALSE)
    return CompiledModel(declared, diagram, tuple(objectives), method)


def _linear(builder: Builder, objective: Objective, is_last: bool) -> LinearObjective:
    """Posts what the objective forbids, and what defines the variables that it then reads."""
    if objective.functions:
        from tdsolve.rewrite.cost_variables import cost_variables

        variables, constant = cost_variables(builder, objective.functions)
        terms = (*objective.terms, constant, *map(Var, variables))
        coeffs = objective.coeffs + (1,) * (1 + len(variables))
        objective = replace(objective, terms=terms, coeffs=coeffs, functions=())
    require_value(builder, objective)
    flat, maximize = lower_objective(builder, objective), objective.maximize
    if flat.combine != "sum" and not is_last:  # only a sum leaves all its best solutions
        total = builder.variable(objective.arithmetic())
        return LinearObjective(maximize, "sum", {total.number: 1}, 0, objective.decimals)
    kind = flat.combine
    if maximize and kind != "sum":
        kind = "minimum" if kind == "maximum" else "maximum"
    coefficients = {x: flat.sign * c for x, c in flat.coefficients.items()}
    constant = flat.sign * flat.constant
    return LinearObjective(maximize, kind, coefficients, constant, objective.decimals)


def _first_to_finish(query: Query) -> tuple[str, Diagram]:
    """Runs the searches in turns of equal effort. One that meets a limit leaves the other alone."""
    deadline, method = query.deadline, query.options.method
    names = (
        ["sat"] if counts_by_clauses(query) else ["btd", "sat"] if method == "auto" else [method]
    )
    searches = {name: _SEARCHES[name](query) for name in names}
    effort = {"btd": 0.0, "sat": parameters.COMPILER_HEAD_START}
    out_of_memory = None
    while True:
        name, before = min(searches, key=effort.__getitem__), deadline.effort
        try:
            next(searches[name])
        except StopIteration as stop:
            return name, stop.value
        except (LimitError, MemoryError) as error:
            del searches[name]
            if not searches:
                if out_of_memory is None:
                    raise
                raise OutOfMemory(out_of_memory) from None
            if isinstance(error, MemoryError):
                out_of_memory = (error if isinstance(error, OutOfMemory) else OutOfMemory()).cause
        else:
            effort[name] += deadline.effort - before
            continue
        deadline.memory.reclaim()


def _by_tree(query: Query) -> Pausable[Diagram]:
    """The order is that of Tree-Clustering, which cuts wide constraints into chains."""
    deadline, planner = query.deadline, Planner(query, anytime=True)
    yield from planner.search()
    plan, count = planner.plan, len(planner.plan.model.domains)
    tree = pseudo_tree(count, plan.order, plan.scopes, deadline)
    builder = DiagramBuilder(count, deadline)
    search = RecordingSearch(query.engine(plan.model), tree, builder, query.options.memory)
    while not search.run(deadline.work_after(parameters.SHORTEST_TURN)):
        yield
    return builder.finish(search.root)


def _by_clauses(query: Query) -> Pausable[Diagram]:
    from tdsolve.compilation.clause_search import compile_by_clauses

    return (yield from compile_by_clauses(query))


_SEARCHES: dict[str, Callable[[Query], Pausable[Diagram]]] = {"btd": _by_tree, "sat": _by_clauses}


def _check(compiled: CompiledModel, source: Model, deadline: Deadline) -> None:
    """Validates the diagram, and holds a few of its solutions to the model as written."""
    try:
        DiagramValidator(compiled.diagram).validate(source.domains)
    except InputError as error:
        raise AssertionError(f"tdsolve made a wrong diagram, and withholds it: {error}") from None
    for values in compiled.samples(_CHECKED_SOLUTIONS, {}, 0, deadline):
        declared = values[: len(source.domains)]
        fault = source.violation(declared)
        if not fault and source.objective and compiled.objective:
            is_right = source.objective.costs(declared) == compiled.objective.costs(values)
            fault = None if is_right else "a solution has the wrong cost"
        if fault:
            raise AssertionError(f"tdsolve made a wrong diagram, and withholds it: {fault}")

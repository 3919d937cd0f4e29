"""A model made ready for one task: flattened, propagated and presolved."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from enum import Enum
from typing import Final

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.build import build_engine
from tdsolve.consistency.engine.engine import Engine
from tdsolve.consistency.posted_model import narrowed
from tdsolve.model.constraints.generic import Extension
from tdsolve.model.model import Model
from tdsolve.rewrite.builder import Infeasible
from tdsolve.rewrite.flatten import flatten
from tdsolve.rewrite.objective import (
    FlatObjective,
    lower_objective,
    require_value,
    upper_bound_of,
    with_objective_variable,
)
from tdsolve.rewrite.presolved_model import PresolvedModel
from tdsolve.solving.constraint_graph import ConstraintGraph
from tdsolve.solving.options import Options


class Task(Enum):
    """What is asked of a model, and so what its preparation must preserve."""

    DECIDE = "one solution"
    OPTIMISE = "one best solution"
    COUNT = "the number of solutions"
    LIST = "every solution"


class PreparedModel:
    """A flat model at its propagation fixpoint, with the way back to the model as written.

    It never changes, so any number of queries can share it. What they derive from it (the engine,
    the constraint graph with its Min-Fill tree, the model with a cost variable) is built once.
    """

    def __init__(
        self,
        source: Model,
        task: Task,
        consistency: str,
        presolved: PresolvedModel,
        engine: Engine | None = None,
    ) -> None:
        """`consistency` is what search maintains. `engine` is an unused one on the model."""
        self.source: Final = source
        self.task: Final = task
        self.consistency: Final = consistency
        self.presolved: Final = presolved
        self.model: Final = presolved.model
        self.objective: Final = presolved.objective
        self.weights: Final = presolved.weights
        self.projection: Final = presolved.projection
        self._unused_engine = engine
        self._with_objective_variable: tuple[Model, FlatObjective] | None = None
        self._with_cost_variables: PreparedModel | None = None
        self._graphs: dict[bool, ConstraintGraph] = {}  # by whether the cost has a variable

    @property
    def is_plain(self) -> bool:
        """Whether each solution counts once: there are no weights and no projection."""
        return self.weights is None and self.projection is None

    @property
    def has_engine(self) -> bool:
        """Whether the engine that preparation built is still there for a search to take."""
        return self._unused_engine is not None

    def engine(self, model: Model, deadline: Deadline) -> Engine:
        """An engine for the caller alone, at its fixpoint, on `self.model` or an extension of it.

        Search changes its engine, so only the first caller gets the one that preparation built.
        Raises Infeasible.
        """
        engine = self._unused_engine
        if engine is not None and model is self.model and engine.deadline is deadline:
            self._unused_engine = None
            return engine
        return _propagated_engine(model, self.consistency, deadline)

    def with_cost_variables(self, deadline: Deadline) -> PreparedModel:
        """The same task with constraints and variables for cost functions. Raises Infeasible."""
        if self._with_cost_variables is None:
            from tdsolve.rewrite.cost_variables import with_cost_variables

            plain = with_cost_variables(self.presolved, self.consistency, deadline)
            self._with_cost_variables = _at_fixpoint(
                self.source, self.task, self.consistency, plain, deadline
            )
        return self._with_cost_variables

    def with_recognised_costs(self, deadline: Deadline) -> PreparedModel:
        """The same task with any cost functions that are found. This is its fallback."""
        from tdsolve.rewrite.cost_recognition import with_cost_functions

        assert self.objective is not None
        found = with_cost_functions(self.presolved, deadline)
        if found is None:
            return self
        recognised = PreparedModel(self.source, self.task, self.consistency, found)
        if not self.objective.functions:
            plain = replace(self.presolved, definitions=found.absorbed_definitions())
            recognised._with_cost_variables = PreparedModel(
                self.source, self.task, self.consistency, plain, self._unused_engine
            )
        return recognised

    def before_recognition(self) -> PreparedModel:
        """The model from which cost functions were recognised, if that is at hand, or this one."""
        return (self.presolved.absorbed and self._with_cost_variables) or self

    def with_objective_variable(self, deadline: Deadline) -> tuple[Model, FlatObjective]:
        """The model and its objective, extended so that `cost < k` only bounds single variables."""
        assert self.objective is not None and not self.objective.functions
        if self._with_objective_variable is None:
            self._with_objective_variable = with_objective_variable(
                self.model, self.objective, self.consistency, deadline
            )
        return self._with_objective_variable

    def graph(self) -> ConstraintGraph:
        """The constraint graph of the model, with the objective's variables and cost functions."""
        return self._shared_graph(self.model, self.objective)

    def graph_with_objective_variable(self, deadline: Deadline) -> ConstraintGraph:
        return self._shared_graph(*self.with_objective_variable(deadline))

    def _shared_graph(self, model: Model, objective: FlatObjective | None) -> ConstraintGraph:
        key = model is not self.model
        if key not in self._graphs:
            self._graphs[key] = self.graph_of(model, objective.coefficients if objective else ())
        return self._graphs[key]

    def graph_of(self, model: Model, needed: Iterable[int] = ()) -> ConstraintGraph:
        """A new graph of a model that has the same declared variables and cost functions."""
        scopes = [function.scope for function in self.objective.functions] if self.objective else []
        return ConstraintGraph(model, self.presolved.declared, needed, scopes)

    def restricted_to(self, model: Model, deadline: Deadline) -> PreparedModel:
        """The same task on a flat model with the same variables, propagated. Raises Infeasible."""
        presolved = replace(self.presolved, model=model)
        return _at_fixpoint(self.source, self.task, self.consistency, presolved, deadline)


def prepare(source: Model, task: Task, options: Options, deadline: Deadline) -> PreparedModel:
    """Raises Infeasible if preparation alone refutes the model."""
    return presolve_model(flatten_model(source, task, options, deadline), options, deadline)


def flatten_model(source: Model, task: Task, options: Options, deadline: Deadline) -> PreparedModel:
    """The first half of `prepare`: rewriting, and propagation at the root. Raises Infeasible."""
    share, keeps_count = not options.follows_graph, task in (Task.COUNT, Task.LIST)
    builder = flatten(source, options.maintained, deadline, share, keeps_count)
    flat = PresolvedModel(builder.model, len(source.domains))
    is_weighted = keeps_count and bool(source.weights)
    if is_weighted or (keeps_count and source.projection is not None):
        from tdsolve.rewrite.weights import carry_weights

        carry_weights(source, builder, flat)
    if options.method == "cutset":  # a pair with two constraints would be a cycle
        from tdsolve.presolve.merging import merged_tables

        builder.model.constraints = merged_tables(list(builder.model.constraints), deadline)
    if source.objective and task is Task.OPTIMISE:
        flat.objective = lower_objective(builder, source.objective)
        flat.upper_bound = upper_bound_of(source.objective, flat.objective, builder.domains)
        if _may_hide_cost_functions(flat, options) and _is_only_tables(flat.model):
            from tdsolve.rewrite.cost_recognition import as_cost_network

            flat = as_cost_network(flat, deadline) or flat
    elif source.objective and not (source.objective.restates_weights and is_weighted):
        require_value(builder, source.objective)
    singleton = options.consistency in ("sac", "sbc")
    return _at_fixpoint(source, task, options.maintained, flat, deadline, singleton)


def presolve_model(flat: PreparedModel, options: Options, deadline: Deadline) -> PreparedModel:
    """The second half of `prepare`: the rules that the task allows. Raises Infeasible."""
    # A model that the first search solves never loads these.
    from tdsolve.presolve.matrix_tree import without_lone_trees
    from tdsolve.presolve.rules import KEEP_COUNT, KEEP_ONE, KEEP_SOLUTIONS, presolve
    from tdsolve.rewrite.objective_expansion import expand_objective

    source, task, consistency, prepared = flat.source, flat.task, flat.consistency, flat
    if options.rewrite and not options.follows_graph:
        presolved = replace(flat.presolved, postsolve_stack=list(flat.presolved.postsolve_stack))
        expand_objective(presolved, deadline)
        allowed = {Task.LIST: KEEP_SOLUTIONS, Task.COUNT: KEEP_COUNT}.get(task, KEEP_ONE)
        if not flat.is_plain:  # the other rules take all variables and values to be alike
            allowed = KEEP_SOLUTIONS
        if task is not Task.COUNT and options.follows_annotations(source):
            allowed = (
                KEEP_SOLUTIONS  # the others could remove the solution that its search is after
            )
        presolve(presolved, options.presolve_rules(allowed), task is Task.COUNT, deadline)
        if presolved.model is not flat.model:
            prepared = _at_fixpoint(source, task, consistency, presolved, deadline)
    if task is Task.COUNT and flat.is_plain:
        rest, factor = without_lone_trees(prepared.model, deadline)
        if rest is not prepared.model:
            counted = replace(
                prepared.presolved, model=rest, factor=factor * prepared.presolved.factor
            )
            prepared = PreparedModel(source, task, consistency, counted)
    if _may_hide_cost_functions(prepared.presolved, options):
        prepared = prepared.with_recognised_costs(deadline)
    return prepared


def _may_hide_cost_functions(presolved: PresolvedModel, options: Options) -> bool:
    """Whether a sum is minimised, by a method that takes cost functions, on a tree of its own."""
    objective = presolved.objective
    if objective is None or objective.combine != "sum" or objective.bounds_each_term():
        return False
    is_free = options.method in ("auto", "btd", "tc") and not options.follows_graph
    return is_free and not presolved.absorbed and len(presolved.model.constraints) > 0


def _is_only_tables(model: Model) -> bool:
    shapes = model.constraints.distinct_shapes()
    return all(isinstance(shape, Extension) and not shape.table.starred for shape in shapes)


def _at_fixpoint(
    source: Model,
    task: Task,
    consistency: str,
    presolved: PresolvedModel,
    deadline: Deadline,
    singleton: bool = False,
) -> PreparedModel:
    """Propagates the model at the root; with `singleton`, to singleton consistency."""
    engine = _propagated_engine(presolved.model, consistency, deadline)
    if engine.equations_clash(parameters.EQUATION_ELIMINATION_STEPS):
        raise Infeasible
    if singleton:
        from tdsolve.consistency.closures.sac import shave

        if not shave(engine, range(presolved.declared)):
            raise Infeasible
    model = narrowed(presolved.model, engine)
    pairs = zip(presolved.model.domains, model.domains, strict=True)
    # An engine on the narrower domains is worth building only if it has fewer words to scan.
    is_good_enough = all(old.size <= 64 or new.size > old.size // 2 for old, new in pairs)
    kept = engine if is_good_enough else None
    return PreparedModel(source, task, consistency, replace(presolved, model=model), kept)


def _propagated_engine(model: Model, consistency: str, deadline: Deadline) -> Engine:
    engine = build_engine(model, consistency, deadline)
    if not engine.propagate():
        raise Infeasible
    return engine

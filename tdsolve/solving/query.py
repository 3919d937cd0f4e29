"""The state of one query on a prepared model, which all the strategies that work on it share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property

from tdsolve._native.deadline import Deadline
from tdsolve.consistency.engine.engine import Engine
from tdsolve.decomp.bagtree import BagTree
from tdsolve.model.model import Model
from tdsolve.model.scaled_float import ScaledFloat
from tdsolve.model.terms import Values
from tdsolve.solving.constraint_graph import ConstraintGraph
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import PreparedModel

_FORBIDDEN = 2**63 - 1  # as in `model.cost_table`, which most runs never load


class Query:
    """The options and the deadline of one run, and what is known so far: solution, bounds, count.

    Strategies minimise `objective` on `model`. They look only for solutions that cost less than
    `upper_bound`, and may prove a `lower_bound`. Once it is `finished`, `best` or `count` is the
    answer.

    `hint` has values of `model`'s variables to try first, each within its domain. They need not be
    part of a solution. `on_improvement` and `on_bound` may raise, to end the run.
    """

    def __init__(self, prepared: PreparedModel, options: Options, deadline: Deadline) -> None:
        self.prepared, self.options, self.deadline = prepared, options, deadline
        self.task, self.model, self.objective = prepared.task, prepared.model, prepared.objective
        self.best: list[int] | None = None  # the values of `model`'s variables
        self.upper_bound = prepared.presolved.upper_bound
        self.lower_bound = self.objective.bounds(self.model.domains)[0] if self.objective else 0
        self.count = 0  # of `model`; a lower bound until the query is finished
        self.weighted_count = ScaledFloat()  # in place of `count`, if `prepared` has weights
        self.finished = False
        self.hint: dict[int, int] = {}
        # What the linear relaxation's latest solution gives the variables that are whole in it.
        self.relaxed_values: dict[int, int] = {}
        self.on_improvement: Callable[[int], None] | None = None  # it gets the user's objective
        self.on_bound: Callable[[], None] | None = None  # either bound may have moved

    def without_cost_functions(self) -> Query:
        """This query, or if it has cost functions, a view of it with variables in their place."""
        if self.objective is None or not self.objective.functions:
            return self
        from tdsolve.solving.cost_variable_query import CostVariableQuery

        return CostVariableQuery(self)

    def with_cost_functions(self) -> Query:
        """This query, or if it is such a view, the original."""
        return self

    def set_hint(self, hint: Mapping[int, int]) -> None:
        """Keeps the values that `model` still has."""
        domains = self.model.domains
        self.hint = {
            x: value for x, value in hint.items() if x < len(domains) and value in domains[x]
        }

    def add_solution(self, values: Values) -> None:
        """Takes a solution of `model`, or of an extension of it, if it is the best so far."""
        if self.objective is None:
            self.best, self.finished = list(values), True
            return
        cost = self.objective.cost(values)
        if cost < (_FORBIDDEN if self.upper_bound is None else self.upper_bound):
            self.best, self.upper_bound = list(values[: len(self.model.domains)]), cost
            if self.on_improvement:
                self.on_improvement(self.objective.objective(cost))
        self.raise_lower_bound(self.lower_bound)

    def raise_lower_bound(self, lower_bound: int) -> None:
        """Notes that no solution below the upper bound costs less than this."""
        self.lower_bound = max(self.lower_bound, lower_bound)
        if self.upper_bound is not None and self.lower_bound >= self.upper_bound:
            self.finish()
        elif self.on_bound:
            self.on_bound()

    def finish(self) -> None:
        """Notes that no solution is left to find: none at all, none better, or none uncounted."""
        self.finished = True
        if self.upper_bound is not None:
            self.lower_bound = self.upper_bound

    def engine(self, model: Model) -> Engine:
        """An engine for the caller alone, on `model` or an extension of it. Raises Infeasible."""
        return self.prepared.engine(model, self.deadline)

    def requested_tree(self, graph: ConstraintGraph) -> BagTree:
        """The decomposition that the user gave or named, extended to a flat model's graph."""
        return graph.extended(self._declared_tree, self.deadline)

    @cached_property
    def _declared_tree(self) -> BagTree:
        from tdsolve.decomp.graphs.hypergraph import Hypergraph
        from tdsolve.decomp.methods import ANYTIME, build

        options, source, deadline = self.options, self.prepared.source, self.deadline
        bound = options.max_separator
        if options.tree is not None:
            return options.tree if bound is None else options.tree.merged(bound)
        assert options.decomposition is not None
        graph = Hypergraph(len(source.domains), source.scopes(), deadline)
        if options.decomposition in ANYTIME and options.time_limit:
            # The clock steps in only on a machine that is far slower than the nominal one.
            deadline = deadline.within(deadline.remaining() / 2)
            deadline = deadline.within_effort(options.time_limit / 4)
        return build(graph, options.decomposition, deadline, seed=options.seed, max_separator=bound)

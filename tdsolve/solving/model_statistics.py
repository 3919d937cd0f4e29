"""The facts that `tdsolve info` reports about a model: its size, its width and its prospects."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator
from itertools import chain, pairwise
from math import inf, log10
from typing import Any

from tdsolve import parameters
from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve._native.memory import OutOfMemory
from tdsolve._native.pausing import to_the_end
from tdsolve.decomp.graphs.hypergraph import Hypergraph
from tdsolve.decomp.methods import build
from tdsolve.errors import LimitError
from tdsolve.model.constraints.trees import components
from tdsolve.model.model import Model
from tdsolve.rewrite.builder import Infeasible
from tdsolve.solving.memory import Allowance
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import Task, prepare
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.planning import Planner
from tdsolve.solving.strategies.schedule import counts_by_clauses

_CAUSES = 5  # constraints that are named for the width
FACTS = (
    *("variables", "unconstrained", "largest_domain", "log10_assignments"),
    *("constraints", "kinds", "cost_functions", "largest_arity", "objective_kind", "components"),
    *("width", "lower_bound", "causes", "solve", "count"),
)


def survey(model: Model, options: Options, deadline: Deadline) -> Iterator[dict[str, Any]]:
    """Yields the `FACTS` by name, a few at a time, with the cheapest first."""
    sizes, objective = [domain.size for domain in model.domains], model.objective
    functions = objective.functions if objective else ()
    yield {
        "variables": len(sizes),
        "largest_domain": max(sizes, default=0),
        "log10_assignments": round(sum(map(log10, sizes)), 1) if all(sizes) else None,
        "constraints": len(model.constraints),
        "kinds": dict(Counter(constraint.kind for constraint in model.constraints).most_common()),
        "cost_functions": len(functions),
        "objective_kind": objective
        and f"{'maximize' if objective.maximize else 'minimize'} {objective.kind}",
    }
    scopes = model.scopes()
    yield {
        "unconstrained": len(model.unconstrained()),
        "largest_arity": max(
            map(len, [*scopes[: len(model.constraints)], *[f.scope for f in functions]]), default=0
        ),
        "components": len(
            components(range(len(sizes)), chain.from_iterable(map(pairwise, scopes)))
        ),
    }
    graph = Hypergraph(len(sizes), scopes, deadline)
    briefly = deadline.within_effort(parameters.INFO_DECOMPOSITION_EFFORT)
    trees = [build(graph, "min-fill", deadline), build(graph, "best", briefly)]
    tree = min(trees, key=lambda tree: tree.width)
    yield {
        "width": max(tree.width, 0),
        "lower_bound": max(0, *[tree.lower_bound for tree in trees]),
        "causes": _causes(model, scopes, max(tree.bags, key=len)),
    }
    task = Task.OPTIMISE if objective else Task.DECIDE
    yield {"solve": _prospects(model, task, options, deadline)}
    yield {"count": _prospects(model, Task.COUNT, options, deadline)}


def width_and_causes(model: Model) -> str:
    """Says in a moment how wide a model is, and which constraints make it so."""
    scopes = model.scopes()
    deadline = Deadline().within_effort(parameters.COMPILER_DIAGNOSIS_EFFORT)
    try:
        tree = build(Hypergraph(len(model.domains), scopes, deadline), "min-fill", deadline)
        bag, words = max(tree.bags, key=len), "its width is {}"
    except (TimeUp, MemoryError):
        bag, words = max(scopes, key=len, default=[]), "its width is at least {}"
    causes = [
        "{variables_in_widest_bag} variables of {constraint}".format(**cause)
        for cause in _causes(model, scopes, bag)[:3]
    ]
    text = words.format(max(len(bag) - 1, 0))
    return f"{text}, and the widest bag has {', '.join(causes)}" if causes else text


def _causes(model: Model, scopes: list[list[int]], bag: list[int]) -> list[dict[str, Any]]:
    """The constraints that have the most variables in the widest bag."""

    def label(number: int) -> str:
        if number < len(model.constraints):
            return model.constraints[number].label()
        is_weight = number < len(model.constraints) + len(model.weights)
        return "a table of weights" if is_weight else "the objective"

    widest = set(bag)
    inside = [len(widest.intersection(scope)) for scope in scopes]
    ranked = sorted(range(len(scopes)), key=lambda number: -inside[number])[:_CAUSES]
    return [
        {"constraint": label(n), "variables_in_widest_bag": inside[n]}
        for n in ranked
        if inside[n] > 1
    ]


def _prospects(model: Model, task: Task, options: Options, deadline: Deadline) -> dict[str, str]:
    """The method that `auto` would count on, and why."""
    allowance = Allowance(model, options.memory_limit)
    deadline.memory = allowance.watch()
    try:
        with deadline.memory.counting():
            query = Query(prepare(model, task, options, deadline), options, deadline)
            allowance.prepared = deadline.memory.measure()
            if task is Task.COUNT and counts_by_clauses(query):
                kind = "a formula" if query.prepared.projection is None else "projected"
                return {"method": "sat", "reason": f"it is {kind}, so the counting search leads"}
            if query.prepared.weights is not None:
                return _weighted_prospects(query)
            planner = Planner(query, anytime=True)
            deque(planner.search(), 0)
    except Infeasible:
        return {"method": "presolve", "reason": "propagation and presolve refute it"}
    plan, megabytes = planner.plan, planner.memory() / 2**20
    if not plan.order:
        return {"method": "presolve", "reason": "propagation and presolve leave nothing to search"}
    if plan.seconds == inf:
        reason = "the clusters have far too many tuples for tables"
    else:
        chained = ", with its wide constraints as chains" if plan.model is not query.model else ""
        reason = (
            f"after presolve the width is {plan.width}{chained}: tables would take about "
            f"{plan.seconds:.2g} s and {megabytes:.2g} MB"
        )
    if plan.seconds < 400 and planner.memory() <= query.options.memory:
        first = "" if task is Task.COUNT else "; a short search comes first"
        return {"method": "tc", "reason": reason + first}
    if task is Task.COUNT:
        return {"method": "btd", "reason": reason + "; the counting search takes turns with it"}
    if query.objective and query.objective.functions and not query.model.constraints:
        return {"method": "soft", "reason": reason}
    search = "btd" if query.objective is None or query.objective.bounds_each_term() else "mac"
    return {"method": f"{search} and sat, in turns", "reason": reason}


def _weighted_prospects(query: Query) -> dict[str, str]:
    from tdsolve.solving.strategies.dense_clustering import DenseClustering

    clustering = DenseClustering(query)
    try:
        plan = to_the_end(clustering.planned())
    except OutOfMemory:
        raise
    except LimitError:
        return {"method": "sat", "reason": "the count is weighted, and too wide for tables"}
    reason = (
        f"the count is weighted: at width {plan.width}, dense tables would take about "
        f"{clustering.seconds:.2g} s and {plan.bytes(goes_down=False) / 2**20:.2g} MB"
    )
    return {"method": "tc" if clustering.ends_soon else "sat and tc, in turns", "reason": reason}

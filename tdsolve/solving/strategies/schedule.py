"""Which strategies `auto` runs on a query, from when, and with what weight."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from tdsolve import parameters
from tdsolve.errors import InputError
from tdsolve.model.constraint import Constraint
from tdsolve.model.constraints.generic import Extension
from tdsolve.model.constraints.trees import AntiArborescence, ResourceForest
from tdsolve.model.flat import FlatClause, Linear
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import Strategy
from tdsolve.solving.strategies.registry import STRATEGIES, is_sum_for_soft_search, strategy_for
from tdsolve.solving.strategies.shared_weight import SharedWeight


class ScheduledStrategy(NamedTuple):
    """A strategy that joins after some effort, so that an easy model never pays for it."""

    delay: float
    make: Callable[[], Strategy]
    is_clustering: bool = False
    share: float = 1.0  # a factor on the weight that the strategy gives itself


def schedule_for(query: Query) -> list[ScheduledStrategy]:
    """The strategies in the order in which they join."""
    if query.task is Task.COUNT or query.prepared.weights is not None:
        return _count_schedule(query)
    entries = _general_schedule(query)
    if is_sum_for_soft_search(query) and STRATEGIES["soft"].can_take(query):
        entries = _with_soft_search(query, entries)
    if query.options.follows_annotations(query.prepared.source):
        entries = _after_annotated_search(query, entries)
    return entries


def _after_annotated_search(query: Query, free: list[ScheduledStrategy]) -> list[ScheduledStrategy]:
    """The modeller's search runs alone at first, so that it answers an easy model."""
    setting_up = parameters.SETUP_EFFORT_PER_CONSTRAINT * len(query.model.constraints)
    wait = parameters.ANNOTATED_HEAD_START + setting_up
    first = _weighted(STRATEGIES["annotated"](query), parameters.ANNOTATED_WEIGHT)
    return [ScheduledStrategy(0, lambda: first), *[e._replace(delay=e.delay + wait) for e in free]]


def is_cost_network(query: Query) -> bool:
    """Whether the model is all cost functions and tables that soft arc consistency can take."""
    if not (is_sum_for_soft_search(query) and query.objective and query.objective.functions):
        return False
    soft = STRATEGIES["soft"]
    return bool(soft.can_take(query) and soft.local_share(query) >= parameters.SOFT_LEADING_SHARE)


def _with_soft_search(query: Query, others: list[ScheduledStrategy]) -> list[ScheduledStrategy]:
    """Soft arc consistency leads on a network of cost functions, and joins on one of tables."""
    assert query.objective is not None
    soft, functions = STRATEGIES["soft"](query), query.objective.functions
    if query.options.follows_graph:
        return [ScheduledStrategy(0, lambda: soft), *others[1:]]
    if not is_cost_network(query):
        if soft.local_share(query) < parameters.SOFT_JOINING_SHARE:
            return others
        soft.weight = parameters.SOFT_JOINING_WEIGHT
        entries = [*others, ScheduledStrategy(parameters.SOFT_DELAY, lambda: soft)]
        return sorted(entries, key=lambda entry: entry.delay)
    soft.weight = parameters.SOFT_LEADING_WEIGHT
    # The others wait until their setting up, which lists the tuples, is a small part of the run.
    tuples = sum(table.size + 20 for _, table in functions)
    wait = parameters.SOFT_HEAD_START + parameters.SOFT_HEAD_START_PER_TUPLE * tuples
    entries = [ScheduledStrategy(0, lambda: soft)]
    for entry in others:
        share = parameters.SOFT_HEAD_START_OVER_TC if entry.is_clustering else 1
        entries.append(entry._replace(delay=entry.delay + share * wait))
    return sorted(entries, key=lambda entry: entry.delay)


def _general_schedule(query: Query) -> list[ScheduledStrategy]:
    options, constraints = query.options, query.prepared.before_recognition().model.constraints
    setting_up = parameters.SETUP_EFFORT_PER_CONSTRAINT * len(constraints)
    # Branch and bound over clusters has weak bounds: where it would pay, Tree-Clustering pays more.
    adds_up = query.objective is not None and not query.objective.bounds_each_term()
    main = STRATEGIES["mac" if adds_up and not options.follows_graph else "btd"](query)
    delay = parameters.TC_DELAY + 3 * setting_up
    if query.objective:
        delay = parameters.TC_DELAY_OPTIMISING
    search = ScheduledStrategy(0, lambda: main)
    weight = 1.0 if query.objective else parameters.TC_PLANNING_WEIGHT
    tables = ScheduledStrategy(delay, lambda: _weighted(_tables(query), weight), True)
    if options.follows_graph:
        return [search] if options.heuristic else [search, tables]
    if options.heuristic or options.consistency:
        # Only a search obeys those flags, so BTD stands in for Tree-Clustering.
        btd = STRATEGIES["btd"](query)
        if adds_up and btd.bounds_by_cluster():
            return [search, ScheduledStrategy(delay, lambda: btd)]
        return [search]
    is_mostly_matrices = len(constraints.rows_where(_is_matrix)) > (
        parameters.MATRIX_MODEL_SHARE * len(constraints)
    )
    if query.objective and not is_mostly_matrices:
        main.weight = parameters.SEARCH_WEIGHT_OPTIMISING
    share = parameters.RIVAL_SHARE_ON_MATRICES if is_mostly_matrices else 1.0
    rivals = _rivals_of_search(query, tables.delay, setting_up)
    entries = [search, tables, *[e._replace(delay=e.delay / share, share=share) for e in rivals]]
    if any(shape.kind in ("noOverlap", "cumulative") for shape in constraints.distinct_shapes()):
        entries.insert(0, ScheduledStrategy(0, lambda: STRATEGIES["greedy"](query)))
    if query.objective:
        delay = parameters.LNS_DELAY + setting_up
        entries.append(ScheduledStrategy(delay, lambda: STRATEGIES["lns"](query)))
        # Their bound leaves out all other constraints, and would be too weak.
        if query.objective.functions and not query.model.constraints.rows_where(_is_no_table):
            delay = parameters.MINI_BUCKET_DELAY
            entries.append(ScheduledStrategy(delay, lambda: STRATEGIES["mini-buckets"](query)))
    else:
        delay = parameters.SUBPROBLEM_DELAY
        entries.append(ScheduledStrategy(delay, lambda: STRATEGIES["core"](query, main)))
    if query.objective or _is_mostly_linear(query):
        delay = (
            parameters.LP_DELAY if query.objective else parameters.LP_DELAY_DECIDING
        ) + setting_up
        entries.append(ScheduledStrategy(delay, lambda: STRATEGIES["lp"](query)))
    if constraints.rows_where(_packs_boxes):
        delay = parameters.LCG_DELAY + setting_up
        entries.append(ScheduledStrategy(delay, lambda: STRATEGIES["packing"](query)))
    if constraints.rows_where(lambda c: isinstance(c, ResourceForest | AntiArborescence)):
        entries.append(ScheduledStrategy(parameters.DENSITY_DELAY, lambda: _by_density(query)))
    return sorted(entries, key=lambda entry: entry.delay)


def _rivals_of_search(
    query: Query, tables_delay: float, setting_up: float
) -> list[ScheduledStrategy]:
    """Clause learning and local search. They join after Tree-Clustering, which may end soon."""
    learning, worth = SharedWeight(parameters.LEARNING_WEIGHT), parameters.SAT_CONFLICT_WORTH
    return [
        ScheduledStrategy(
            tables_delay + parameters.LCG_DELAY + setting_up,
            lambda: learning.add(STRATEGIES["lcg"](query)),
        ),
        ScheduledStrategy(
            tables_delay + parameters.LOCAL_DELAY + 3 * setting_up,
            lambda: STRATEGIES["local"](query),
        ),
        ScheduledStrategy(
            tables_delay + parameters.SAT_DELAY + 3 * setting_up,
            lambda: learning.add(STRATEGIES["sat"](query), worth),
        ),
    ]


def _count_schedule(query: Query) -> list[ScheduledStrategy]:
    """Tables come first, unless the model is a formula. Only the counting search can project."""
    options, prepared = query.options, query.prepared
    if prepared.projection is not None:
        if options.follows_graph:
            raise InputError("a projected count cannot follow a decomposition that you choose")
        return [ScheduledStrategy(0, lambda: STRATEGIES["components"](query))]
    setting_up = parameters.SETUP_EFFORT_PER_CONSTRAINT * len(query.model.constraints)
    if counts_by_clauses(query):
        # Once they are planned, the tables take the weight that their estimate earns.
        delay, weight = parameters.FORMULA_TABLES_DELAY + 3 * setting_up, parameters.TC_MIN_WEIGHT
        return [
            ScheduledStrategy(0, lambda: STRATEGIES["components"](query)),
            ScheduledStrategy(delay, lambda: _weighted(_tables(query), weight)),
        ]
    delay = parameters.COUNTER_DELAY + 3 * setting_up
    if prepared.weights is not None:
        entries = [ScheduledStrategy(0, lambda: _tables(query))]
        search = ScheduledStrategy(delay, lambda: STRATEGIES["components"](query))
    else:
        tables = STRATEGIES["tc"](query, anytime=True)
        entries = [ScheduledStrategy(0, lambda: tables), ScheduledStrategy(0, tables.fallback)]
        search = ScheduledStrategy(delay, lambda: STRATEGIES["components"](query, tables))
    return [*entries, search] if _may_use_clauses(query) else entries


def _tables(query: Query) -> Strategy:
    if query.prepared.weights is not None:
        return strategy_for("tc", query)
    tables: Strategy = STRATEGIES["tc"](query, anytime=True)
    return tables


def counts_by_clauses(query: Query) -> bool:
    """Whether the counting search leads on a count, under the method that the options name."""
    if query.options.method != "auto":
        return query.options.method in ("sat", "lcg")
    return _may_use_clauses(query) and (query.prepared.projection is not None or _is_formula(query))


def _may_use_clauses(query: Query) -> bool:
    """The counting search obeys none of the flags that steer BTD."""
    options = query.options
    wants_btd = query.prepared.is_plain and bool(options.heuristic or options.consistency)
    return not (options.follows_graph or wants_btd)


def _is_formula(query: Query) -> bool:
    """Whether the model has only clauses on 0/1 variables, and weights on single variables."""
    model = query.model
    return (
        all(isinstance(shape, FlatClause) for shape in model.constraints.distinct_shapes())
        and len(model.constraints) >= parameters.FORMULA_MIN_CLAUSES
        and all(domain.size <= 2 for domain in set(model.domains))
        and all(len(table.scope) <= 1 for table in query.prepared.weights or ())
    )


def _is_mostly_linear(query: Query) -> bool:
    """Whether long sums, on which propagation is weak, make up much of the model."""
    constraints = query.model.constraints
    sums = constraints.rows_where(lambda c: isinstance(c, Linear) and len(c.terms) > 3)
    terms = sum(len(constraints.scope(row)) for row in sums)
    return terms > parameters.LP_TERMS_PER_CONSTRAINT * len(constraints)


def _packs_boxes(constraint: Constraint) -> bool:
    """Reads the field by name, so that a model without boxes does not load their class."""
    boxes: list[tuple[object, ...]] = getattr(constraint, "origins", [])
    return constraint.kind == "noOverlap" and len(boxes) > 0 and len(boxes[0]) > 1


def _is_no_table(constraint: Constraint) -> bool:
    return not isinstance(constraint, Extension)


def _is_matrix(constraint: Constraint) -> bool:
    """Whether it is a binary table of many tuples, which search revises far faster than SAT."""
    if not isinstance(constraint, Extension):
        return False
    return len(constraint.terms) == 2 and len(constraint.table) > parameters.MATRIX_MIN_TUPLES


def _by_density(query: Query) -> Strategy:
    """maxSD. To decide, it follows the decomposition, which separates the blocks of a tree."""
    search = STRATEGIES["mac" if query.objective else "btd"](query)
    search.heuristic = "maxsd"
    return _weighted(search, parameters.DENSITY_WEIGHT)


def _weighted(strategy: Strategy, weight: float) -> Strategy:
    strategy.weight = weight
    return strategy

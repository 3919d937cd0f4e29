"""The strategies by name. Those that users can ask for are in `options.METHODS` too."""

from tdsolve._registry import Registry
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import Strategy

STRATEGIES = Registry(
    "tdsolve.solving",
    {
        "auto": "strategies.portfolio.Portfolio",
        "btd": "strategies.btd.Btd",
        "mac": "strategies.btd.Mac",
        "tc": "strategies.tree_clustering.TreeClustering",
        "dense": "strategies.dense_clustering.DenseClustering",
        "cutset": "strategies.cutset.Cutset",
        "sat": "strategies.sat.Sat",
        "lcg": "strategies.lcg.Lcg",
        "annotated": "strategies.annotated.AnnotatedSearch",
        "packing": "strategies.packing.CornerPacking",
        "components": "strategies.component_counting.ComponentCounting",
        "lns": "strategies.lns.Lns",
        "lp": "strategies.lp.BranchAndCut",
        "greedy": "strategies.greedy_schedules.GreedySchedules",
        "local": "strategies.local.LocalSearch",
        "soft": "strategies.soft.SoftSearch",
        "mini-buckets": "strategies.mini_buckets.MiniBucketBound",
        "vns": "strategies.soft.MostlyVns",
        "core": "strategies.conflict_subproblem.SubproblemRefutation",
    },
)


def strategy_for(method: str, query: Query) -> Strategy:
    """The strategy of that name. BTD minimises a sum with soft arc consistency, where it can."""
    if method == "tc" and query.prepared.weights is not None:
        method = "dense"
    if method == "btd" and is_sum_for_soft_search(query) and STRATEGIES["soft"].can_take(query):
        method = "soft"
    if method in ("sat", "lcg") and query.task is Task.COUNT:
        method = "components"
    if method == "lcg" and query.options.follows_annotations(query.prepared.source):
        method = "annotated"
    strategy: Strategy = STRATEGIES[method](query)
    return strategy


def is_sum_for_soft_search(query: Query) -> bool:
    """Whether the objective is a sum of several terms, and no heuristic of `btd` is asked for."""
    objective = query.objective
    if objective is None or objective.combine != "sum" or objective.bounds_each_term():
        return False
    return query.options.heuristic is None

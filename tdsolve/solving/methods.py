"""The strategies by name. Those that users can ask for are in `options.METHODS` too."""

from tdsolve.registry import Registry
from tdsolve.solving.job import Job
from tdsolve.solving.strategy import Strategy

STRATEGIES = Registry(
    "tdsolve.solving",
    {
        "auto": "auto.Auto",
        "btd": "searches.Btd",
        "mac": "searches.Mac",
        "tc": "tree_clustering.TreeClustering",
        "cutset": "cutset.Cutset",
        "sat": "sat.Sat",
        "lns": "lns.Lns",
        "core": "hard_core.Core",
    },
)


def strategy_for(method: str, job: Job) -> Strategy:
    strategy: Strategy = STRATEGIES[method](job)
    return strategy

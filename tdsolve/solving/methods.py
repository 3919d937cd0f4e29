"""The strategies by name. Those that users can ask for are in `options.METHODS` too."""

from tdsolve.registry import Registry
from tdsolve.solving.job import Job
from tdsolve.solving.strategy import Strategy

STRATEGIES = Registry(
    "tdsolve",
    {
        "auto": "solving.auto.Auto",
        "btd": "solving.searches.Btd",
        "mac": "solving.searches.Mac",
        "tc": "solving.clustering.TreeClustering",
        "cutset": "solving.cutset.Cutset",
        "sat": "sat.strategy.Sat",
        "lns": "solving.improving.Lns",
        "core": "solving.core.Core",
    },
)


def strategy_for(method: str, job: Job) -> Strategy:
    strategy: Strategy = STRATEGIES[method](job)
    return strategy

"""The strategies behind each `--method`. A new method adds its name to `options.METHODS` too."""

from importlib import import_module

from tdsolve.solving.job import Job
from tdsolve.solving.strategy import Strategy

# By module and class, so that a run loads only what it uses.
_STRATEGIES = {
    "auto": "tdsolve.solving.auto.Auto",
    "tc": "tdsolve.solving.clustering.TreeClustering",
    "cutset": "tdsolve.solving.cutset.Cutset",
    "btd": "tdsolve.solving.searches.Btd",
    "mac": "tdsolve.solving.searches.Mac",
    "sat": "tdsolve.sat.strategy.Sat",
}


def strategy_for(method: str, job: Job) -> Strategy:
    module, _, name = _STRATEGIES[method].rpartition(".")
    strategy: Strategy = getattr(import_module(module), name)(job)
    return strategy

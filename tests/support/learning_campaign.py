"""Holds clause learning, alone and with the relaxation, to brute force or to MAC.

`python tests/support/learning_campaign.py FIRST COUNT` checks the models of those seeds. It only
solves them, so it is several times quicker than `campaign.py`, whose models seldom meet a conflict.
"""

import random
import sys
from collections import Counter
from math import prod

import relaxations
from harness import brute_force, model_of, variables
from pytest import MonkeyPatch
from random_models import MAKERS, Source, fits
from regimes import REGIMES

from tdsolve._native.deadline import Deadline
from tdsolve.model.domain import Domain
from tdsolve.model.objective import Objective
from tdsolve.rewrite.builder import Infeasible
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import Task, flatten_model
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.registry import STRATEGIES

_REGIMES = "forgetful", "cores first", "learning on intervals", "no tables", "large globals"


def tight(rng):
    """Constraints of every kind on 16 variables, through one solution, and a sum to optimise."""
    domains = [Domain.between(rng.randint(-1, 0), rng.randint(2, 3)) for _ in range(16)]
    model, terms = model_of(domains), variables(len(domains))
    planted = [rng.choice(list(domain)) for domain in domains]
    others = [[rng.choice(list(domain)) for domain in domains] for _ in range(6)]
    for _ in range(120):
        constraint = rng.choice(list(MAKERS.values()))(Source(rng, rng.sample(terms, 5)))
        if fits(constraint, domains) and constraint.holds(planted):
            if 2 <= sum(map(constraint.holds, others)) < 6:  # neither decisive nor idle
                model.add(constraint)
    coeffs = tuple(rng.choice([-7, -2, -1, 1, 1, 3, 10]) for _ in terms)
    model.set_objective(Objective(rng.random() < 0.5, "sum", terms, coeffs))
    return model


FAMILIES = {
    relaxations.mixed: 8,
    relaxations.knapsacks: 3,
    relaxations.huge: 5,
    relaxations.tables: 2,
    relaxations.routes: 0.3,
    tight: 0.7,
}


def optimum(model, strategy):
    """The cost that one strategy proves, without presolve, and its conflicts."""
    options, deadline = Options(), Deadline()
    try:
        query = Query(flatten_model(model, Task.OPTIMISE, options, deadline), options, deadline)
    except Infeasible:
        return None, 0
    solver = STRATEGIES[strategy](query)
    solver.step()
    assert query.finished
    values = query.best and query.prepared.presolved.restore(query.best)
    assert not values or model.violation(values) is None
    return values and model.objective.value(values), solver.statistics().get("backtracks", 0)


def check_seed(seed):
    """Returns the name of the family, and how many conflicts were analysed."""
    rng = random.Random(seed)
    [family] = rng.choices(list(FAMILIES), FAMILIES.values())
    while not (model := family(rng)).objective:
        pass
    if prod(domain.size for domain in model.domains) < 5000:
        costs = [model.objective.value(values) for values in brute_force(model)]
        best = max if model.objective.maximize else min
        expected = best([cost for cost in costs if cost is not None], default=None)
    else:
        expected = optimum(model, "mac")[0]
    conflicts = 0
    with MonkeyPatch.context() as patch:
        for name in _REGIMES:
            if rng.random() < 0.3:
                REGIMES[name](patch)
        for strategy in "lcg", "lp":
            found, backtracks = optimum(model, strategy)
            assert found == expected, f"seed {seed}: {strategy} gives {found}, not {expected}"
            conflicts += backtracks
    return family.__name__, conflicts


def main(first, count):
    families, conflicts, failures = Counter(), 0, 0
    for seed in range(first, first + count):
        try:
            family, analysed = check_seed(seed)
        except Exception as error:
            failures += 1
            print(f"seed {seed}: {error!r}", flush=True)
        else:
            families[family] += 1
            conflicts += analysed
    print(f"{dict(families)}: {conflicts} conflicts, {failures} failed")
    return failures > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))

"""Checks local search against brute force: `python tests/support/violations.py FIRST COUNT`."""

import sys
from contextlib import suppress
from itertools import product
from math import prod
from random import Random

from harness import brute_force, model_of
from random_models import MAKERS, random_model

from tdsolve._native.deadline import Deadline
from tdsolve.errors import LimitError
from tdsolve.local_search.moves import Mover
from tdsolve.local_search.network import ViolationNetwork
from tdsolve.local_search.walks import Annealing, WeightingWalk
from tdsolve.model.model import Array
from tdsolve.rewrite.builder import Infeasible
from tdsolve.rewrite.flatten import flatten


def network_of(model, declared, costs=None):
    return ViolationNetwork(model, declared, [costs] if costs else [], 0, Deadline())


def violations(network):
    return [network.violation(m) for m in range(network.constraints)]


def check_state(network, fresh, model):
    """What was kept up to date is what a fresh start computes, and agrees with the predicates."""
    values = network.state.values()
    assert all(value in domain for value, domain in zip(values, model.domains, strict=True))
    fresh.reset([v if x in fresh.decisions else model.domains[x].low for x, v in enumerate(values)])
    followers = [*network.decisions, *network.definers]
    assert [fresh.state.values()[x] for x in followers] == [values[x] for x in followers]
    assert violations(network) == violations(fresh) and network.cost() == fresh.cost()
    violated = [m for m in range(network.count) if network.violation(m)]
    assert sorted(network.violated.to_list()) == violated
    assert any(violations(network)) == (model.constraints.first_violated(values) is not None)


def check_moves(model, declared, rng, costs=None):
    network, fresh = network_of(model, declared, costs), network_of(model, declared, costs)
    for _ in range(12):
        values = network.state.values()
        for x in rng.sample(range(len(values)), rng.randint(1, min(3, len(values)))):
            values[x] = model.domains[x].at(rng.randrange(model.domains[x].size))
        network.move_to(values)
        check_state(network, fresh, model)
    width = declared // 2
    mover = Mover(network, [Array("x", (2, width), list(range(2 * width)))] if width else [])
    weighting, annealing = WeightingWalk(mover), Annealing(mover)
    weighting.noise = 0.5
    for walk in [weighting, annealing] if costs else [weighting]:
        walk.start(mover.first_values(rng))
        annealing.price_violations(2.0)
        for _ in range(4):
            found = walk.run(None, 3000)
            assert found is None or model.constraints.first_violated(found) is None
            check_state(network, fresh, model)


def check_no_solution_is_lost(model, declared, costs):
    """Its decision variables lead from each solution to one that costs no more."""
    network = network_of(model, declared, costs)
    for values in product(*model.domains):
        if model.constraints.first_violated(values) is None:
            network.move_to(values)
            assert not any(violations(network))
            assert network.cost() <= sum(c * values[x] for x, c in costs.items())


def check_seed(seed):
    """Returns the classes of the flat constraints that it checked."""
    rng, classes = Random(seed), list(MAKERS)
    source = random_model(rng, [classes[seed % len(classes)], rng.choice(classes)], False, 200)
    try:
        flat = flatten(source, rng.choice(["auto", "bc"]), Deadline(), True, False).model
    except Infeasible:
        assert not brute_force(source)
        return set()
    declared = len(source.domains)
    costs = {x: rng.choice([-2, 1, 3]) for x in rng.sample(range(len(flat.domains)), 3)}
    with suppress(LimitError):
        check_moves(flat, declared, rng, costs)
        if prod(domain.size for domain in flat.domains) <= 600:
            check_no_solution_is_lost(flat, declared, costs)
        for constraint in rng.sample(list(flat.constraints), min(len(flat.constraints), 3)):
            alone = model_of(flat.domains)
            # A second copy defines nothing, so it must measure every assignment.
            alone.constraints.extend([constraint] * rng.randint(1, 2))
            check_moves(alone, declared, rng)
    return {type(constraint) for constraint in flat.constraints}


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    for seed in range(first, first + count):
        try:
            check_seed(seed)
        except Exception:
            print("seed", seed)
            raise

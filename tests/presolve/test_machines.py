"""Presolve finds the machines that a model only implies, and changes no answer by them."""

import random
from itertools import combinations

import pytest
from harness import new_query

import tdsolve
from tdsolve import constraints as c
from tdsolve import parameters
from tdsolve.model.constraints.packing import NoOverlap
from tdsolve.rewrite.builder import Infeasible
from tdsolve.solving.prepared_model import Task


def apart(rng, starts, sizes, pair):
    """One of the ways to keep two tasks apart."""
    (x, y), (a, b) = ([items[i] for i in pair] for items in (starts, sizes))
    return rng.choice(
        [
            (x + a <= y) | (y + b <= x),
            (x + a > y).implies(x - y >= b),
            c.no_overlap([x, y], [a, b]),
            c.cumulative([x, y], [a, b], [3, 4], 6),
        ]
    )


@pytest.mark.parametrize("seed", range(4))
def test_pairs_of_every_kind_make_one_machine(seed):
    rng, problem = random.Random(seed), tdsolve.Problem()
    sizes = [rng.randint(2000, 3000) for _ in range(7)]
    starts = problem.array("start", 7, range(30_000))
    problem.add(apart(rng, starts, sizes, pair) for pair in combinations(range(7), 2))
    model = new_query(problem._model, Task.DECIDE).model
    assert [len(each.origins) for each in model.constraints if isinstance(each, NoOverlap)] == [7]
    problem.add(start + size < sum(sizes) for start, size in zip(starts, sizes, strict=True))
    with pytest.raises(Infeasible):
        new_query(problem._model, Task.DECIDE)


def test_the_optimum_is_that_of_a_search_with_no_presolve(monkeypatch):
    monkeypatch.setattr(parameters, "TABULATION_MAX_VALUES", 0)
    for seed in range(25):
        rng, problem = random.Random(seed), tdsolve.Problem()
        sizes, starts = rng.choices(range(1, 6), k=6), problem.array("start", 6, range(40))
        for pair in rng.sample(list(combinations(range(6), 2)), 10):
            # Now and then a task is shorter for one neighbour, or may even contain it.
            own = [size - rng.choice([0] * 7 + [1, 2]) for size in sizes]
            problem.add(apart(rng, starts, own, pair))
        problem.add(c.cumulative(starts, sizes, rng.choices(range(1, 6), k=6), 7))
        problem.minimize(c.maximum(s + size for s, size in zip(starts, sizes, strict=True)))
        costs = [tdsolve.solve(problem, method=m, workers=1).objective for m in ("lcg", "mac")]
        assert costs[0] == costs[1], seed

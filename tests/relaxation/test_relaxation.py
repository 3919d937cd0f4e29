"""The linear relaxation excludes no solution, and is as strong as its rows and cuts promise."""

import random
from itertools import combinations, permutations

import numpy as np
import pytest
from harness import brute_force, model_of, new_query, variables
from relaxations import FAMILIES, check_optimum, check_seed, knapsacks, relaxed

import tdsolve
from tdsolve import parameters
from tdsolve._native.pausing import to_the_end
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.comparison import AllDifferent
from tdsolve.model.constraints.connection import Circuit
from tdsolve.model.constraints.counting import Sum
from tdsolve.model.constraints.generic import Extension, Intension, Table
from tdsolve.model.domain import BOOLEAN, Domain
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Call
from tdsolve.relaxation.combination import Combination
from tdsolve.relaxation.cuts.covers import cover_cut
from tdsolve.relaxation.forms import CONSTANT
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.strategies.registry import STRATEGIES


@pytest.mark.parametrize("family", range(len(FAMILIES)))
def test_rows_cuts_proofs_and_optima_agree_with_brute_force(family):
    checked = [check_seed(family + len(FAMILIES) * case) for case in range(12)]
    assert sum(relaxation is not None for relaxation in checked) >= 4


def _root_bound(model, cuts=False):
    query, relaxation = relaxed(model)
    to_the_end(relaxation.solve_root()) if cuts else relaxation.solve(10)
    assert relaxation.derive()
    return query.objective.objective(relaxation.lower_bound())


def _with_costs(domains, lengths, make):
    """A constraint on some variables, and the sum of a table's entry for each."""
    count = len(domains)
    model = model_of([*domains, *[Domain.between(0, 999)] * count])
    terms = variables(2 * count)
    model.add(make(terms[:count]))
    for i, row in enumerate(lengths):
        model.add(Extension((terms[i], terms[count + i]), Table.of(2, enumerate(row)), True))
    model.set_objective(Objective(False, "sum", terms[count:], (1,) * count))
    return model


def test_the_bound_of_an_assignment_problem_is_its_optimum():
    rng = random.Random(0)
    costs = [[rng.randrange(100) for _ in range(6)] for _ in range(6)]
    best = min(sum(map(list.__getitem__, costs, p)) for p in permutations(range(6)))
    assert _root_bound(_with_costs([Domain.between(0, 5)] * 6, costs, AllDifferent)) == best


def test_subtour_cuts_make_a_tour_cross_between_two_clusters():
    lengths = [[1 if i // 4 == j // 4 else 100 for j in range(8)] for i in range(8)]
    domains = [Domain.of(set(range(8)) - {i}) for i in range(8)]
    assert _root_bound(_with_costs(domains, lengths, Circuit)) == 206


def test_capacity_cuts_count_the_vehicles():
    """Of three depots, two must be left, since a vehicle takes three of the six customers."""
    lengths = [[50 * ((i < 3) != (j < 3)) for j in range(9)] for i in range(9)]
    model = _with_costs([Domain.of(set(range(9)) - {i}) for i in range(9)], lengths, Circuit)
    load = {i: model.add_variable(f"load{i}", Domain.between(100, 300)) for i in range(3, 9)}
    for i, j in permutations(load, 2):
        grows = Call("le", (Call("add", (load[i], 100)), load[j]))
        model.add(Intension(Call("imp", (Call("eq", (variables(9)[i], j)), grows))))
    assert _root_bound(model) == 200


def test_exclusions_are_merged_into_a_clique():
    terms = variables(7)
    pairs = [Sum(pair, (1, 1), Condition("le", 1)) for pair in combinations(terms, 2)]
    model = model_of([BOOLEAN] * 7, *pairs)
    model.set_objective(Objective(True, "sum", terms, (1,) * 7))
    assert _root_bound(model) == 1


def test_cuts_close_the_gap_of_a_knapsack():
    terms = variables(4)
    model = model_of([BOOLEAN] * 4, Sum(terms, (5, 6, 7, 8), Condition("le", 17)))
    model.set_objective(Objective(True, "sum", terms, (100, 100, 100, 101)))
    assert (_root_bound(model), _root_bound(model, cuts=True)) == (285, 201)
    program = relaxed(model)[1].program
    assert cover_cut(program, [1, 1, 6 / 7, 0], 1, 1) == {0: 1, 1: 1, 2: 1, 3: 1, CONSTANT: -2}


@pytest.mark.parametrize("scale", [1, 2**30, 2**53])
def test_any_multipliers_give_a_valid_inequality_or_none(scale):
    wild = [0.0, 1e-9, 0.3, -1.0, 7.5, -1e6, 1e17, -1e300, float("inf"), float("nan")]
    accepted = 0
    for seed in range(25):
        rng = random.Random(seed)
        model = knapsacks(rng, scale)
        program = relaxed(model)[1].program
        rows, total = list(range(1, program.height)), Combination(program)
        solutions = brute_force(model)
        for _ in range(8):
            if total.add_up(rows, rng.choices(wild, k=len(rows)), 1, rng.random(), 1):
                accepted += 1
                for values in solutions:
                    point = [
                        values[x] == value if is_indicator else values[x] - value
                        for x, value, _, is_indicator in program.columns
                    ]
                    assert sum(c * point[j] for j, c in total.terms().items()) <= total.bound
    assert accepted > 30


def test_an_optimum_that_doubles_cannot_tell_from_its_neighbours():
    terms, big = variables(4), 2**53
    weights = (big, big + 1, big + 2, big + 3)
    model = model_of([BOOLEAN] * 4, Sum(terms, weights, Condition("le", 2 * big + 2)))
    model.set_objective(Objective(True, "sum", terms, weights[::-1]))
    check_optimum(model)


def test_a_search_with_many_conflicts_agrees_with_enumeration(monkeypatch):
    monkeypatch.setattr(parameters, "LP_CUT_ROUNDS", 1)
    monkeypatch.setattr(parameters, "LP_FIRST_TURN", 0.005)
    weights = np.random.default_rng(1).integers(1, 999, (6, 17))
    profits, capacities, terms = weights.sum(axis=0) + 500, weights.sum(axis=1) // 2, variables(17)
    subsets = np.arange(2**17)[:, None] >> np.arange(17) & 1
    best = (subsets @ profits)[(subsets @ weights.T <= capacities).all(axis=1)].max()
    model = model_of([BOOLEAN] * 17)
    for row, capacity in zip(weights.tolist(), capacities.tolist(), strict=True):
        model.add(Sum(terms, tuple(row), Condition("le", capacity)))
    model.set_objective(Objective(True, "sum", terms, tuple(profits.tolist())))
    query = new_query(model, Task.OPTIMISE)
    strategy = STRATEGIES["lp"](query)
    strategy.step()
    assert query.objective.objective(query.upper_bound) == best
    assert strategy.statistics()["backtracks"] > 10


def test_auto_proves_a_bound_on_a_sum_that_search_cannot():
    problem = tdsolve.Problem()
    x = problem.array("x", 30, range(100))
    problem.add(sum(x) >= 1001)
    problem.minimize(sum(x))
    result = tdsolve.solve(problem, time_limit=60)
    assert result.objective == result.bound == 1001


@pytest.mark.parametrize("method", ["auto", "mac"])
def test_a_difference_of_wide_variables_is_minimised_at_once(method):
    problem = tdsolve.Problem()
    x, y = problem.array("x", 2, range(10**15))
    problem.add(x >= y + 5)
    problem.minimize(x - y)
    result = tdsolve.solve(problem, method=method, time_limit=60)
    assert result.objective == result.bound == 5

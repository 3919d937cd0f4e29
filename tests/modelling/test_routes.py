"""Routes have the solutions that trying every set of tours gives, each once."""

import pickle
import random
from itertools import pairwise, permutations

import numpy as np
import pytest
from campaign import check
from campaign_cases import Case
from random_routes import all_tours, follow, random_arguments, random_matrix, small_routes

import tdsolve


def check_solution(routes, given, costs, solution):
    """Each expression of the routes has the value that following the tours gives."""
    tours, depot = routes.tours(solution), given["depot"]
    vehicle = [None if v == depot else -1 for v in range(given["nodes"])]
    arcs = {arc for tour in tours if tour for arc in pairwise([depot, *tour, depot])}
    for number, tour in enumerate(tours):
        loads, times = follow(given, number, tour)
        for v in tour:
            vehicle[v] = number
        if "demands" in given:
            assert solution[routes.load[tour]] == loads
        if "durations" in given:
            assert solution[[*routes.time[tour], routes.return_time[number]]] == times
    assert solution[routes.vehicle] == vehicle
    assert solution[routes.visited] == [None if k is None else k >= 0 for k in vehicle]
    assert solution[routes.used] == list(map(bool, tours))
    assert {a for a in permutations(range(given["nodes"]), 2) if solution[routes.arc(*a)]} == arcs
    assert solution[routes.cost(costs)] == sum(costs[i][j] for i, j in arcs)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(80))
def test_against_brute_force(seed, tmp_path):
    rng = random.Random(seed)
    problem, given = tdsolve.Problem(), random_arguments(rng, 5)
    routes, expected = problem.routes("r", **given), all_tours(given)
    solutions = list(tdsolve.solutions(problem))
    assert sorted(map(routes.tours, solutions)) == expected, given
    for solution in rng.sample(solutions, min(len(solutions), 4)):
        check_solution(routes, given, random_matrix(rng, given["nodes"], -3, 9), solution)
    problem.write(tmp_path / "routes.xml")
    assert tdsolve.count(tdsolve.load(tmp_path / "routes.xml")) == len(expected)


def test_the_counts_are_sums_of_lah_numbers():
    for vehicles, count in (1, 120), (2, 120 + 240), (5, 501), (7, 501):
        problem = tdsolve.Problem()
        problem.routes("r", 6, vehicles)
        assert tdsolve.count(problem) == count


@pytest.mark.parametrize("method", ["auto", "sat", "tc"])
def test_a_case_of_the_campaign(method):
    check(Case("routes", small_routes(random.Random(method)), [{"method": method, "seed": 0}]))


def test_numpy_data_and_pickles():
    problem, costs = tdsolve.Problem(), np.array([[0, 1, 9], [9, 0, 1], [1, 9, 0]])
    routes = problem.routes("r", 3, np.int64(2), demands=np.arange(3), capacity=np.array([2, 3]))
    problem.minimize(routes.cost(costs))
    problem, routes = pickle.loads(pickle.dumps((problem, routes)))
    assert routes.tours(tdsolve.solve(problem).solution) == [[], [1, 2]]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"vehicles": 0}, "at least 1"),
        ({"depot": 2}, "no node 2"),
        ({"optional": [0]}, "cannot be optional"),
        ({"demands": [0, 1]}, "both demands and a capacity"),
        ({"demands": [1], "capacity": 1}, r"shape \(2,\)"),
        ({"demands": [1, 1], "capacity": 1}, "depot must be 0"),
        ({"demands": [0, 1], "capacity": -1}, "negative"),
        ({"demands": [0, 1], "capacity": [1, 2], "identical": True}, "not identical"),
        ({"demands": [0, 2**70], "capacity": 2**70}, "2\\^61"),
        ({"windows": [(0, 1)] * 2}, "need durations"),
        ({"durations": [[0, 1.5], [1, 0]]}, "an integer"),
        ({"durations": [[0, None], [1, 0]]}, "must be integers"),
        ({"durations": [[0, -1], [1, 0]]}, "negative"),
        ({"durations": [[0, 1], [1, 0]], "windows": [(0, 9), (3, 2)]}, "closes before"),
        ({"durations": [[0, 1], [1, 0]], "windows": [(0, 9), range(2)]}, "not a range"),
        ({"durations": [[0, 1], [1, 0]]}, "r_time is taken"),
    ],
)
def test_a_mistake_is_named_and_declares_nothing(given, cause):
    problem = tdsolve.Problem()
    problem.variable("r_time", [0])
    before = problem.to_xcsp3()
    with pytest.raises(tdsolve.InputError, match=cause):
        problem.routes("r", **{"nodes": 2, "vehicles": 2, **given})
    assert problem.to_xcsp3() == before and "r_next" not in problem
    routes = problem.routes("r", 2, 2)
    assert routes.tours(tdsolve.solve(problem).solution) == [[1], []]


def test_what_routes_lack():
    routes = tdsolve.Problem().routes("r", 2, 1)
    with pytest.raises(tdsolve.InputError, match="give them durations"):
        routes.time  # noqa: B018
    with pytest.raises(tdsolve.InputError, match="expected a solution"):
        routes.tours(None)
    with pytest.raises(tdsolve.InputError, match="no routes"):
        routes.tours({"r_next[0]": 1, "r_next[1]": 1})

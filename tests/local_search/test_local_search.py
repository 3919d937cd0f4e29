"""Local search: its measures against the predicates, and its walks against known optima."""

from itertools import combinations, pairwise, permutations
from random import Random

import pytest
from harness import model_of, new_query, variables
from violations import check_moves, check_no_solution_is_lost, check_seed, network_of

import tdsolve
from tdsolve import constraints as c
from tdsolve import parameters
from tdsolve._catalogue import MEASURES
from tdsolve.errors import LimitError
from tdsolve.local_search.lines import grids_of
from tdsolve.local_search.moves import Mover
from tdsolve.local_search.walks import Annealing
from tdsolve.model.constraints.comparison import AllDifferent
from tdsolve.model.constraints.connection import Circuit
from tdsolve.model.constraints.generic import Extension
from tdsolve.model.domain import Domain
from tdsolve.model.flat import Linear, OptionalPair, Parity
from tdsolve.model.model import Array
from tdsolve.model.terms import Call
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.strategies.local import LocalSearch

SHIFTED = [tuple(Call("add", (x, step * x.number)) for x in variables(4)) for step in (1, 2**30)]
RARE = [Parity(variables(4), True), OptionalPair(*variables(5)), *map(AllDifferent, SHIFTED)]


def test_each_measure_agrees_with_its_predicate():
    seen = set().union(*map(check_seed, range(130)))
    assert set(MEASURES.places) <= {cls.__name__ for cls in seen} | {"Parity", "OptionalPair"}


def test_tables_that_are_scanned(monkeypatch):
    monkeypatch.setattr(parameters, "LOCAL_MAX_ENTRIES", 0)
    assert Extension in set().union(*map(check_seed, range(200, 230)))


@pytest.mark.parametrize("copies", [1, 2])
@pytest.mark.parametrize("rare", RARE)
def test_measures_that_random_models_seldom_reach(rare, copies):
    highs = [1] * 5 if isinstance(rare, Parity) else [4, 2, 4, 2, 1]
    model = model_of([Domain.between(0, high) for high in highs], *[rare] * copies)
    check_moves(model, 4, Random(0), {0: 1})
    check_no_solution_is_lost(model, 4, {0: 1})


def searched(problem, effort):
    model = problem._model
    query = new_query(model, Task.OPTIMISE if model.objective else Task.DECIDE)
    strategy = LocalSearch(query)
    strategy.step(effort)
    values = query.prepared.presolved.restore(query.best)
    assert model.violation(values) is None
    return query, strategy


def optimum(problem, effort=0.05):
    query, _ = searched(problem, effort)
    return query.objective.objective(query.upper_bound)


def test_it_places_many_queens():
    problem = tdsolve.Problem()
    q = problem.array("q", 150, range(150))
    for slope in (-1, 0, 1):
        problem.add(c.all_different([x + slope * i for i, x in enumerate(q)]))
    assert searched(problem, 0.5)[0].finished


def distances(count):
    rng = Random(count)
    points = [(rng.randrange(50), rng.randrange(50)) for _ in range(count)]
    return [[abs(x - a) + abs(y - b) for a, b in points] for x, y in points]


def test_it_finds_the_shortest_tour():
    problem, d = tdsolve.Problem(), distances(8)
    after = [problem.variable(f"s{i}", set(range(8)) - {i}) for i in range(8)]
    problem.add(c.circuit(after))
    problem.minimize(sum(c.element(d[i], after[i]) for i in range(8)))
    tours = [(0, *order, 0) for order in permutations(range(1, 8))]
    assert optimum(problem) == min(sum(d[i][j] for i, j in pairwise(tour)) for tour in tours)


@pytest.mark.parametrize("kind", ["sum", "maximum", "minimum"])
def test_it_finds_the_best_order(kind):
    problem, d = tdsolve.Problem(), distances(6)
    x = problem.array("x", 6, range(6))
    problem.add(c.all_different(x))
    combine, own = {"sum": (sum, sum), "maximum": (c.maximum, max), "minimum": (c.minimum, min)}[
        kind
    ]
    problem.minimize(combine([c.element(d[i], x[(i + 1) % 6]) + x[i] for i in range(6)]))
    costs = ([d[i][p[(i + 1) % 6]] + p[i] for i in range(6)] for p in permutations(range(6)))
    assert optimum(problem) == min(map(own, costs))


def test_it_loses_its_weight_without_progress(monkeypatch):
    monkeypatch.setattr(parameters, "LOCAL_PATIENCE", 0.01)
    problem = tdsolve.Problem()
    x = problem.array("x", 6, range(8))
    problem.add([abs(a - b) > 0 for a, b in combinations(x, 2)])
    problem.minimize(sum(x))
    query, strategy = searched(problem, 0.05)
    assert query.objective.objective(query.upper_bound) == 15
    assert strategy.weight < parameters.LOCAL_MAX_WEIGHT / 4


@pytest.mark.parametrize("loops", [False, True])
def test_moves_keep_a_circuit(loops):
    domains = [Domain.of(j for j in range(9) if loops or j != i) for i in range(9)]
    model = model_of(domains, Circuit(variables(9)))
    network = network_of(model, 9, {0: 1})
    walk, seen = Annealing(Mover(network, [])), set()
    walk.start([(i + 1) % 9 for i in range(9)])
    walk.price_violations(1.0)
    walk.temperature, held = 0.1, 0
    for _ in range(300):
        walk.run(0, 500)
        held += model.violation(network.state.values()) is None
        seen.add(tuple(network.state.values()))
    assert held == 300 and len(seen) > 150


def test_sums_and_flags_follow_their_terms():
    x = variables(4)
    domains = [Domain.between(0, 9), Domain.between(0, 3), Domain.between(0, 3), Domain.of([0, 1])]
    total, flag = Linear((-1, 1, 2), x[:3], "eq", 0), Linear((1,), x[:1], "le", 4, x[3])
    network = network_of(model_of(domains, flag, total), 4)
    network.move_to([0, 3, 2, 1])
    assert network.decisions == [1, 2] and network.state.values() == [7, 3, 2, 0]


@pytest.mark.parametrize(("high", "coefficient"), [(2**41, 1), (2**39, 2**21)])
def test_it_declines_what_could_overflow(high, coefficient):
    row = Linear((coefficient, 1), variables(2), "le", 5)
    with pytest.raises(LimitError, match="too large for local search"):
        network_of(model_of([Domain.between(0, high)] * 2, row), 2)


def test_the_lines_of_arrays():
    matrix = Array("m", (2, 3), [0, 1, 2, 3, -1, 4])
    rows, columns = [[0, 1, 2], [3, 4]], [[0, 3], [2, 4]]
    assert grids_of([matrix], range(7)) == [columns, rows, [[5, 6]]]

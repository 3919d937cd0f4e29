"""The learning search, its cores and its bounds, against brute force and known answers."""

import random
from itertools import combinations, product

import pytest
from differential import tree_shaped_model
from harness import brute_force, model_of, new_query, variables
from learning_campaign import check_seed
from regimes import REGIMES

import tdsolve
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.engine.event_log import EQ, GE, LE, NE
from tdsolve.learning.cores import CoreGuidedSearch
from tdsolve.learning.search import CORE, REFUTED, SOLUTION, LearningSearch
from tdsolve.model.constraint_list import ConstraintList
from tdsolve.model.domain import BOOLEAN, Domain
from tdsolve.model.flat import ONE, FlatClause
from tdsolve.model.model import Model
from tdsolve.rewrite.builder import Infeasible
from tdsolve.rewrite.flatten import flatten
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.strategies.registry import STRATEGIES

TESTS = {GE: int.__ge__, LE: int.__le__, EQ: int.__eq__, NE: int.__ne__}
FOR_EVER = 1 << 60


def test_a_slice_of_the_campaign():
    assert sum(check_seed(seed)[1] for seed in range(100)) > 30


@pytest.mark.parametrize("regime", [None, "forgetful"])
def test_many_conflicts_lose_no_solution(regime, monkeypatch):
    if regime:
        REGIMES[regime](monkeypatch)
    problem = tdsolve.Problem()
    queens = [problem.variable(f"q{row}", range(8)) for row in range(8)]
    for slope in -1, 0, 1:
        problem.add(
            tdsolve.constraints.all_different([q + slope * i for i, q in enumerate(queens)])
        )
    found = [tuple(solution.values()) for solution in tdsolve.solutions(problem, method="lcg")]
    assert len(found) == len(set(found)) == 92


def test_a_core_has_no_solution_and_a_solution_keeps_the_assumptions():
    cores = 0
    for seed in range(60):
        rng = random.Random(seed)
        model = tree_shaped_model(rng, count=7)
        solutions = brute_force(model)
        try:
            search = LearningSearch(flatten(model, "auto", Deadline()).model, "auto", Deadline())
        except Infeasible:
            continue
        for _ in range(6):
            assumed = [(x, rng.randrange(4), rng.randint(-1, 3)) for x in rng.sample(range(7), 4)]
            search.assume(assumed)
            state = search.run(FOR_EVER)
            kept = {CORE: [assumed[i] for i in search.core], REFUTED: [], SOLUTION: assumed}[state]
            left = [s for s in solutions if all(TESTS[k](s[x], v) for x, k, v in kept)]
            assert tuple(search.values()[:7]) in left if state == SOLUTION else not left
            cores += state == CORE
    assert cores > 50


def test_cores_alone_reach_the_weight_of_a_least_vertex_cover():
    for seed in range(20):
        rng = random.Random(seed)
        edges = [pair for pair in combinations(range(9), 2) if rng.random() < 0.5]
        weights = {x: rng.choice([1, 1, 2, 5, 2**40]) for x in range(9)}
        covers = [c for c in product((0, 1), repeat=9) if all(c[a] or c[b] for a, b in edges)]
        terms = variables(9)
        clauses = ConstraintList([FlatClause((terms[a], terms[b]), (ONE, ONE)) for a, b in edges])
        model = Model([], [BOOLEAN] * 9 + [Domain.between(0, 1000)] * 200, clauses)
        search = LearningSearch(model, "auto", Deadline())
        search.branching.leave_open(range(9, 209))
        cores = CoreGuidedSearch(search, weights, range(9, 209))
        assert list(cores.steps())[-1] == SOLUTION
        assert cores.lower_bound == min(sum(weights[x] * c[x] for x in weights) for c in covers)


def test_a_cycle_on_vast_domains_is_refuted_under_its_decisions():
    """Bounds would creep for ever, so the engine fails with no propagator to blame."""
    problem = tdsolve.Problem()
    x, y = (problem.variable(name, range(10**15)) for name in "xy")
    first, second = (problem.variable(name, range(2)) for name in "ab")
    problem.add(first | (x < y))
    problem.add(second | (y < x))
    problem.minimize(2 * first + 3 * second)
    assert tdsolve.solve(problem, method="lcg").objective == 2


def test_values_that_a_model_leaves_open_are_listed():
    model = model_of([Domain.between(0, 99), Domain.of([3, 70, 900])])
    search, found = LearningSearch(model, "auto", Deadline()), set()
    while search.run(FOR_EVER) == SOLUTION:
        found.add(tuple(search.values()))
        search.add_clause(search.negated_decisions())
    assert found == set(product(*model.domains))


@pytest.mark.parametrize(("side", "fits"), [(33, True), (32, False)])
def test_packing_from_a_corner_tiles_morons_rectangle(side, fits):
    """Moroń (1925) tiled 33 by 32 with nine squares, whose area is too much for 32 by 32."""
    sizes, problem = [1, 4, 7, 8, 9, 10, 14, 15, 18], tdsolve.Problem()
    corners = [
        (problem.variable(f"x{s}", range(side - s + 1)), problem.variable(f"y{s}", range(33 - s)))
        for s in sizes
    ]
    problem.add(tdsolve.constraints.no_overlap(corners, [(s, s) for s in sizes]))
    model = problem._model
    try:
        query = new_query(model, Task.DECIDE)
    except Infeasible:
        assert not fits
        return
    STRATEGIES["packing"](query).step()
    assert query.finished and (query.best is not None) == fits
    assert not fits or model.violation(query.prepared.presolved.restore(query.best)) is None

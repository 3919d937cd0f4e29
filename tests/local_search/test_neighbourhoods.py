"""Large-neighbourhood search: what it frees and keeps, and its answers against brute force."""

from itertools import islice
from random import Random

import pytest
from harness import brute_force, new_query
from random_models import random_model

import tdsolve
from tdsolve import constraints as c
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.engine.event_log import EQ, GE, LE
from tdsolve.learning.repair import Repair
from tdsolve.learning.search import REFUTED, SOLUTION, LearningSearch
from tdsolve.local_search.neighbourhoods.bandit import NeighbourhoodBandit
from tdsolve.local_search.neighbourhoods.kinds import NeighbourhoodKinds
from tdsolve.local_search.neighbourhoods.parts import KeptValues, ways_to_keep
from tdsolve.local_search.neighbourhoods.structure import ModelStructure
from tdsolve.rewrite.builder import Infeasible
from tdsolve.rewrite.flatten import flatten
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.strategies.btd import Mac
from tdsolve.solving.strategies.lns import Lns


def started(model, **settings):
    query = new_query(model, Task.OPTIMISE, **settings)
    search = Mac(query)
    while query.best is None and not query.finished:
        search.step(0)
    return query


def test_it_reaches_and_proves_the_optimum_of_a_small_model():
    improved = 0
    for seed in range(60):
        model = random_model(Random(seed), objective=True, most_tuples=300)
        solutions = brute_force(model)
        if not solutions or model.objective is None:
            continue
        query = started(model, seed=seed, presolve=frozenset())
        first = query.upper_bound
        Lns(query).step(1.0)
        values = query.prepared.presolved.restore(query.best)
        best = max if model.objective.maximize else min
        assert query.finished and model.violation(values) is None
        assert model.objective.value(values) == best(map(model.objective.value, solutions))
        improved += query.upper_bound < first
    assert improved >= 3


def test_a_neighbourhood_has_the_solutions_that_keep_its_literals():
    states = set()
    for seed in range(40):
        rng = Random(seed)
        model = random_model(rng, objective=False, most_tuples=300)
        try:
            flat, solutions = flatten(model, "auto", Deadline()).model, brute_force(model)
        except Infeasible:
            continue
        repair = Repair(LearningSearch(flat, "auto", Deadline()))
        for _ in range(10):
            chosen = rng.sample(range(len(model.domains)), rng.randint(0, len(model.domains)))
            kept = [(x, rng.choice([EQ, LE, GE]), rng.choice([*flat.domains[x]])) for x in chosen]

            def broken(s, kept=kept):
                return sum(not {EQ: s[x] == v, LE: s[x] <= v, GE: s[x] >= v}[k] for x, k, v in kept)

            states.add(state := repair.attempt(kept, 10**6, 10**9))
            if state == SOLUTION:
                assert tuple(repair.solution[: len(model.domains)]) in solutions
                assert broken(repair.solution) <= repair.refused
            if state == REFUTED or repair.refused:
                assert all(map(broken, solutions))
    assert SOLUTION in states


def structure_of(problem):
    query = new_query(problem._model, Task.OPTIMISE, presolve=frozenset()).without_cost_functions()
    declared, arrays = len(problem._model.domains), problem._model.arrays
    return ModelStructure(query.model, declared, query.objective.coefficients, arrays, Deadline())


def named(structure, name, values, count, share=0.2):
    """For several seeds, the first variables that a kind names."""
    for seed in range(10):
        kind = NeighbourhoodKinds(structure, Random(seed)).by_name[name]
        yield sorted(islice(dict.fromkeys(islice(kind(values, share), 500)), count))


def test_lines_and_values_of_arrays():
    problem = tdsolve.Problem()
    x = problem.array("x", (4, 4), range(4))
    problem.add([c.all_different(row) for row in x])
    problem.minimize(sum((i + 1) * x[i][i] for i in range(4)))
    structure, values = structure_of(problem), [(i + j) % 4 for i in range(4) for j in range(4)]
    rows = [list(range(4 * i, 4 * i + 4)) for i in range(4)]
    lines = rows + [list(column) for column in zip(*rows, strict=True)]
    assert all(freed in lines for freed in named(structure, "lines", values, 4))
    assert all(freed in lines for freed in named(structure, "band", values, 4))
    for freed in named(structure, "values", values, 4):
        assert len({values[x] for x in freed}) == 1
    for freed in named(structure, "connected", values, 3):
        assert len({x // 4 for x in freed}) == 1


def test_a_window_frees_neighbours_in_time_and_the_others_keep_their_order():
    problem = tdsolve.Problem()
    starts = problem.array("s", 5, range(100))
    problem.add(c.no_overlap(starts, [3] * 5))
    problem.minimize(c.maximum(starts))
    structure, times = structure_of(problem), [40, 0, 30, 10, 20]
    for first, second in named(structure, "window", times, 2):
        assert abs(times[first] - times[second]) == 10
    values = times + [domain.low for domain in structure.domains[5:]]
    (order,) = [way for way in ways_to_keep(structure, ()) if way.name == "order"]
    kept = {x for x, _, _ in order.literals(values, {0, 1})}
    assert kept == {p.order for p in structure.pairs if min(p.first, p.second) > 1} != set()


def test_routes_keep_successors_and_leave_times_free():
    problem = tdsolve.Problem()
    after, time = problem.array("after", 6, range(6)), problem.array("time", 6, range(50))
    problem.add(c.circuit(after), [after[i] != i for i in range(6)])
    for i in range(6):
        problem.add([(after[i] != j) | (time[j] > time[i]) for j in range(1, 6) if j != i])
    problem.minimize(sum(c.element([abs(i - j) for j in range(6)], after[i]) for i in range(6)))
    structure = structure_of(problem)
    ways = {way.name: way.variables([]) for way in ways_to_keep(structure, ())}
    assert ways == {"decisions": list(range(12)), "permutations": list(range(6))}
    assert structure.tours[0].nearest[0] == [1, 2, 3, 4, 5]
    for first, second in named(structure, "routes", [1, 2, 3, 4, 5, 0], 2):
        assert second - first in (1, 5)


def test_effort_goes_to_the_arm_that_succeeds_and_sizes_follow_the_outcomes():
    bandit = NeighbourhoodBandit([KeptValues("all", [])])
    bandit.add("good", None)
    bandit.add("bad", None)
    for _ in range(300):
        arm = bandit.next()
        arm.charge(0.01, arm.name == "good")
        arm.resize(arm.name == "good")
    good, bad = bandit.arms
    assert good.attempts > 4 * bad.attempts > 20
    assert good.share == pytest.approx(1) and bad.share < 0.05

"""Greedy scheduling finds valid and good schedules with no search, whatever else the model says."""

import random
from itertools import accumulate, pairwise, permutations

import pytest
from harness import brute_force, new_query
from schedules import random_schedule

import tdsolve
from tdsolve import constraints as c
from tdsolve._native.deadline import Deadline
from tdsolve.greedy.improvement import ScheduleImprovement, priority_rules
from tdsolve.greedy.project import project_of
from tdsolve.greedy.resources import resources_of
from tdsolve.rewrite.builder import Infeasible
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.strategies.registry import STRATEGIES


def greedy(model, effort):
    """The objective of its best solution, which is checked, or None if it has none."""
    query = new_query(model, Task.OPTIMISE)
    strategy = STRATEGIES["greedy"](query)
    strategy.step(effort)
    if query.best is None:
        return None
    values = query.prepared.presolved.restore(query.best)
    assert model.violation(values) is None
    return model.objective.value(values)


def project(rng, count, horizon):
    """Precedences, two resources and a break. Returns the problem and the starts."""
    problem, sizes = tdsolve.Problem(), rng.choices(range(1, 6), k=count)
    starts = problem.array("start", count, range(horizon))
    for task in range(1, count):
        before = rng.randrange(max(0, task - 30), task)
        problem.add(starts[before] + sizes[before] <= starts[task])
    for _ in range(2):
        heights = rng.choices(range(5), k=count)
        problem.add(c.cumulative([*starts, 12], [*sizes, 2], [*heights, 6], 6))
    problem.minimize(c.maximum(s + size for s, size in zip(starts, sizes, strict=True)))
    return problem, starts


@pytest.mark.parametrize("horizon", [60, 5000])  # on the short one, precedences are tables
def test_every_schedule_of_a_pure_project_is_a_solution(horizon):
    for seed in range(4):
        problem, _ = project(random.Random(seed), 12, horizon)
        model = new_query(problem._model, Task.OPTIMISE, rewrite=False).model
        relaxed = project_of(model, resources_of(model), Deadline())
        improvement = ScheduleImprovement(relaxed, [], True, seed, Deadline())  # it takes each one
        for rule in priority_rules(relaxed):
            improvement.try_priorities(rule)
            improvement.try_neighbour()
            starts = improvement.starts()
            values = [starts[a] + offset for a, offset in map(relaxed.places.get, range(12))]
            assert problem._model.violation(values) is None


def test_small_projects_reach_their_optimum():
    for seed in range(3):
        problem, _ = project(random.Random(seed), 10, 100)
        assert greedy(problem._model, 0.02) == tdsolve.solve(problem, method="lcg").objective


def test_a_sum_of_starts_is_minimised_as_such():
    problem, sizes, weights = tdsolve.Problem(), [4, 1, 3, 2, 5, 2], [1, 2, 5, 1, 4, 7]
    starts = problem.array("start", 6, range(99))
    problem.add(c.no_overlap(starts, sizes))
    problem.minimize(sum(w * s for w, s in zip(weights, starts, strict=True)))
    costs = [
        sum(
            weights[i] * t
            for i, t in zip(order, accumulate([0, *[sizes[i] for i in order]]), strict=False)
        )
        for order in permutations(range(6))
    ]
    assert greedy(problem._model, 0.02) == min(costs)


def test_a_large_project_gets_a_schedule_at_once():
    problem, _ = project(random.Random(0), 500, 2500)
    assert greedy(problem._model, 0.05) < 700  # the energy alone takes 500


def test_the_energy_of_the_tasks_is_a_lower_bound():
    rng, problem = random.Random(0), tdsolve.Problem()
    sizes, heights = (rng.choices(range(100, 400), k=60) for _ in range(2))
    starts = problem.array("start", 60, range(sum(sizes)))
    problem.add(c.cumulative(starts, sizes, heights, 1000))
    problem.minimize(c.maximum(s + size for s, size in zip(starts, sizes, strict=True)))
    query = new_query(problem._model, Task.OPTIMISE)
    STRATEGIES["greedy"](query).step(0.02)
    assert query.lower_bound == -(-sum(map(int.__mul__, sizes, heights)) // 1000)
    assert query.upper_bound < 1.05 * query.lower_bound


def test_other_constraints_are_obeyed():
    problem, starts = project(random.Random(1), 40, 400)
    problem.add(s % 3 == 0 for s in starts[::2])
    problem.add(c.all_different(starts), starts[0] + 200 >= starts[39])
    assert greedy(problem._model, 0.1) < 120


@pytest.mark.parametrize("shares_start", [False, True])
def test_a_flexible_job_shop_uses_its_fast_machines(shares_start):
    problem, machines, ends = tdsolve.Problem(), [[], [], []], []
    for job in range(6):
        operations = [
            problem.interval(f"o{job}_{k}", range(999), [2, 9], range(999)) for k in range(3)
        ]
        problem.add(a.end <= b.start for a, b in pairwise(operations))
        ends.append(operations[-1].end)
        for k, whole in enumerate(operations):
            for machine, size in (k, 2), ((k + 1) % 3, 9):
                start = whole.start if shares_start else range(999)
                part = problem.interval(
                    f"p{job}_{k}_{size}", start, size, presence=whole.size == size
                )
                problem.add(part.presence.implies(part.start == whole.start))
                machines[machine].append(part)
    problem.add(map(c.no_overlap, machines))
    problem.minimize(c.maximum(ends))
    assert 16 <= greedy(problem._model, 0.1) <= 30


def test_random_models():
    found = 0
    for seed in range(40):
        model = random_schedule(random.Random(seed), most_tuples=300)
        if model.objective:
            try:
                cost = greedy(model, 0.002)
            except Infeasible:
                cost = None
            assert cost is None or cost >= min(map(model.objective.value, brute_force(model)))
            found += cost is not None
    assert found >= 8

import random
from contextlib import suppress
from itertools import product

import pytest
from cost_networks import random_network
from differential import check_counting, check_solving, tree_shaped_model
from harness import brute_force, new_query
from random_models import random_model
from teamwork import QUEENS, only_cubes, queens, start_at_once

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.api.run import Run
from tdsolve.generators.families import generate
from tdsolve.parallel.cubes.conditioning import SplitEstimate
from tdsolve.parallel.cubes.root_split import SharedGoodsCounter
from tdsolve.parallel.cubes.subproblem import CubeSolver, WorkerInput
from tdsolve.parallel.portfolio import PortfolioEntry, portfolio_entries
from tdsolve.parallel.strategy import memory_shares
from tdsolve.parallel.worker import CubeTask, Request, Worker
from tdsolve.rewrite.builder import Infeasible
from tdsolve.solving.options import METHODS, Options
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.strategies.planning import Planner
from tdsolve.solving.strategies.registry import strategy_for


def model_and_options(seed):
    rng = random.Random(seed)
    model = tree_shaped_model(rng, objective=seed % 4 == 1) if seed % 2 else random_model(rng)
    options = rng.choice([*[{"method": m} for m in METHODS], {"decomposition": "mcs"}])
    if options.get("method") == "auto" and seed % 3 == 0:
        options["memory_limit"] = 1  # too little for tables: the search follows their plan
    # Presolve alone would settle most models this small.
    return model, {**options, "workers": 2, "presolve": rng.choice([None, *[frozenset()] * 3])}


@pytest.mark.parametrize("seed", range(130))
def test_two_workers_against_brute_force(seed, monkeypatch):
    (start_at_once if seed < 40 else only_cubes)(monkeypatch)
    model, options = model_and_options(seed)
    expected = brute_force(model)
    check_solving(model, expected, **options)
    check_counting(model, expected, **options)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_divides_a_count(method, monkeypatch):
    only_cubes(monkeypatch)
    model = generate("colouring", rows=2, columns=5, colours=3)
    run = Run(model, Options(method=method, workers=3, presolve=frozenset()))
    run.count()
    assert run.counted() == 6 * 3**4  # each further rung of a ladder has 3 colourings
    figures = run.statistics()
    assert figures["tasks"] > 3 and figures["workers"] == 3
    assert figures["method"] == {"auto": "tc", "lcg": "sat"}.get(method, method)


def test_cubes_refute_and_their_statistics_add_up(monkeypatch):
    only_cubes(monkeypatch)
    run = Run(generate("parity", rows=4, columns=5), Options(method="mac", workers=2))
    run.solve()
    figures = run.statistics()
    assert (run.status(), figures["method"]) == ("UNSATISFIABLE", "mac")
    assert len(run.strategy.coordinator.cube_queue.sizes) == figures["tasks"] > 2
    run = queens(9, method="mac", workers=2)
    run.count()
    assert run.counted() == QUEENS[9] <= run.statistics()["nodes"]


def input_of(model, task, **options):
    query = new_query(model, task, **options)
    return query, WorkerInput.of(query, 1 << 20)


def settle(worker, task, **news):
    while not (response := worker.run(Request(task, 10, **news))).finished:
        pass
    return response


@pytest.mark.parametrize("seed", range(15))
def test_a_cube_counts_the_same_wherever_it_cuts_and_whatever_ran_before(seed):
    rng = random.Random(seed)
    model = generate("cliques", seed, variables=8, values=3, width=2, forbidden=2, planted=True)
    expected, (_, worker_input) = brute_force(model), input_of(model, Task.COUNT, method="btd")
    used = sorted({x for c in worker_input.presolved.model.constraints for x in c.scope()})
    workers = [
        (Worker(worker_input), cube_solver) for cube_solver in (SharedGoodsCounter(), CubeSolver())
    ]
    for _, (worker, cube_solver) in product(range(8), workers):
        x, value = rng.choice(used), rng.randrange(3)
        response = settle(worker, CubeTask(((x, value, value),)), cube_solver=cube_solver)
        assert response.count == sum(solution[x] == value for solution in expected)


@pytest.mark.parametrize("method", ["mac", "btd", "sat"])
def test_a_member_uses_the_solution_and_the_bound_of_others(method):
    model = generate("colouring", rows=5, columns=5, costs=True)
    query, worker_input = input_of(model, Task.OPTIMISE, method=method)
    entry = PortfolioEntry(method, None, 0)
    alone = settle(Worker(worker_input), entry)
    cost = query.objective.cost(alone.best)
    told = settle(Worker(worker_input), entry, best=alone.best, upper_bound=cost)
    assert told.best is None  # it proves that nothing is better, and finds nothing again
    both = settle(Worker(worker_input), entry, best=alone.best, upper_bound=cost, lower_bound=cost)
    assert not both.figures.get("nodes") and alone.figures["nodes"]


def test_a_member_that_needs_a_solution_waits_for_one():
    model = generate("colouring", rows=3, columns=4, costs=True)
    query, worker_input = input_of(model, Task.OPTIMISE, presolve=frozenset())
    entry = next(m for m in portfolio_entries(query.options, True) if m.method == "lns")
    worker = Worker(worker_input)
    assert worker.run(Request(entry, 0.001)).best is None
    poor = [1 + (row + column) % 2 for row in range(3) for column in range(4)]
    request = Request(entry, 0.01, query.objective.cost(poor), best=poor)
    while (better := worker.run(request).best) is None:
        pass
    assert model.violation(better) is None and query.objective.cost(better) < query.objective.cost(
        poor
    )


def test_tree_clustering_is_divided_only_where_that_divides_the_work():
    def gain(model):
        planner = Planner(new_query(model, Task.COUNT, method="tc"), False)
        list(planner.search())
        estimate = SplitEstimate(planner.plan, 2)
        return estimate.seconds({}) / estimate.seconds(estimate.best_cuts(Deadline()))

    assert (
        gain(generate("colouring", rows=4, columns=150, colours=10))
        < parameters.CONDITIONING_MIN_SPEEDUP
    )
    assert gain(generate("cliques", variables=11, values=9, width=10, forbidden=3)) > 1.8


def test_the_portfolio_keeps_what_the_user_chose():
    for options in [Options(method=m) for m in METHODS] + [Options(decomposition="mcs")]:
        entries = portfolio_entries(options)
        assert entries[0] == (options.method, None, 0) and len(set(entries)) == len(entries)
        assert options.method == "auto" or {m.method for m in entries} == {options.method}
        assert all(m.applied_to(options).follows_graph == options.follows_graph for m in entries)
    assert {m.heuristic for m in portfolio_entries(Options(heuristic="dom"))} == {"dom"}
    assert len({m.method for m in portfolio_entries(Options())}) > 2


@pytest.mark.parametrize("workers", [2, 7])
def test_the_memory_limit_covers_all_workers(workers):
    options = Options(memory_limit=10**9, workers=workers)
    assert 0.99e9 < workers * sum(memory_shares(options, Task.DECIDE, workers)) <= 1e9
    assert 0.99e9 < workers * max(memory_shares(options, Task.COUNT, workers)) <= 1e9


def test_what_fits_only_in_all_the_memory_runs_on_one_worker(monkeypatch):
    start_at_once(monkeypatch)
    model = generate("colouring", rows=6, columns=40, colours=4)
    alone = Run(model, Options(method="tc"))
    alone.count()
    limit = int(3 * alone.strategy.planner.memory())
    run = Run(model, Options(method="tc", workers=8, memory_limit=limit))
    run.count()
    assert run.counted() == alone.counted()


def test_a_forked_worker_takes_solutions_without_its_parent_s_cost_variables():
    for seed in range(40):
        with suppress(Infeasible):
            query = new_query(random_network(random.Random(seed)), Task.OPTIMISE, method="mac")
            first = strategy_for("mac", query)
            first.step()
            if query.best and len(first.query.model.domains) > len(query.best):
                break
    else:
        pytest.fail("no network has cost variables")
    worker = Worker(WorkerInput.of(query, 1 << 24), (PortfolioEntry("mac", None, 0), first))
    response = worker.run(Request(PortfolioEntry("mac", None, 1), 5, best=query.best))
    assert response.finished and response.lower_bound == query.upper_bound

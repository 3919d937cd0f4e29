"""Choices, hints, callbacks and gaps, against brute force."""

import json
import logging
import pickle
import random
from collections import Counter
from copy import copy
from itertools import combinations, pairwise, product
from math import inf

import numpy as np
import pytest
import teamwork
from cost_networks import random_hidden_network, random_network
from differential import check_controls, tree_shaped_model
from harness import brute_force
from random_models import random_model

import tdsolve
from tdsolve import InputError, parameters
from tdsolve import constraints as c
from tdsolve.solving.assumptions import AssumptionSolver, Undecided
from tdsolve.solving.options import METHODS


def problem_of(model):
    problem = tdsolve.Problem()
    problem._model = model
    return problem


@pytest.fixture
def car():
    problem = tdsolve.Problem()
    engine = problem.variable("engine", ["petrol", "diesel", "electric"])
    gearbox = problem.variable("gearbox", ["manual", "automatic"])
    seats = problem.array("seats", 2, range(1, 5))
    problem.add((engine == "electric").implies(gearbox == "automatic"), name="one gear")
    problem.add(seats[0] < seats[1])
    return problem


def tour(size=9, seed=0):
    """A travelling salesman, whose first tours are poor."""
    rng, problem = random.Random(seed), tdsolve.Problem()
    after = problem.array("after", size, lambda i: set(range(size)) - {i})
    problem.add(c.circuit(after))
    problem.minimize(sum(c.element([rng.randint(10, 99) for _ in after], x) for x in after))
    return problem


FAMILIES = [
    lambda rng: random_model(rng, most_tuples=200),
    lambda rng: tree_shaped_model(rng, 7, objective=True),
    random_network,
    random_hidden_network,
]


@pytest.mark.parametrize("family", FAMILIES)
def test_choices_and_hints_against_brute_force(family):
    for seed in range(12):
        rng = random.Random(seed)
        model = family(rng)
        check_controls(model, brute_force(model), rng, method=rng.choice(["auto", *METHODS]))


def test_every_call_takes_choices_and_leaves_the_problem_alone(car):
    given = {car["engine"]: {"electric", "diesel"}, "seats[1]": range(-(10**30), 4)}
    wanted = [s for s in tdsolve.solutions(car) if s["engine"] != "petrol" and s["seats[1]"] < 4]
    assert tdsolve.count(car, given=given) == len(wanted) == 9
    assert sorted(map(str, tdsolve.solutions(car, given=given))) == sorted(map(str, wanted))
    assert tdsolve.solve(car, given=given).solution in wanted
    assert all(drawn in wanted for drawn in tdsolve.sample(car, 30, given=given))
    engines = tdsolve.marginals(car, given=given)["engine"]
    assert engines == {"petrol": 0, **Counter(s["engine"] for s in wanted)}
    assert tdsolve.count(car, given=given, project=["gearbox"]) == 2
    assert tdsolve.closure(car, given={"engine": "electric"}).domains["gearbox"] == ["automatic"]
    assert tdsolve.count(car, given={"seats": np.array([1, 4])}) == 5
    assert tdsolve.count(car, given={"engine": []}) == 0
    assert tdsolve.count(car) == 30


def test_choices_with_weights_and_unconstrained_variables():
    problem = tdsolve.Problem()
    rain, wet, free, other = problem.array("x", 4, range(2))
    problem.weigh(rain, {0: 0.75, 1: 0.25})
    problem.weigh([rain, wet], [[0.5, 0.5], [0, 1]])
    assert float(tdsolve.count(problem, given={wet: True, free: 0, other: np.True_})) == 0.625
    solution = tdsolve.solve(problem, given={free: 1}, ignore_unconstrained=True).solution
    assert solution[free] == 1 and other not in solution


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"given": {"engin": "diesel"}}, "no variable is named engin: did you mean engine"),
        ({"given": {"engine": "steam"}}, "engine has no value 'steam': it has petrol, diesel"),
        ({"given": {"engine": "manual"}}, "engine has no value manual"),
        ({"given": {"engine": 0}}, "engine has no value 0"),
        ({"given": {"seats[0]": 7}}, r"seats\[0\] has no value 7: it has 1..4"),
        ({"given": {"seats[0]": 1.5}}, "has no value 1.5"),
        ({"given": {3: 1}}, "expected a variable or its name"),
        ({"given": ["engine"]}, "given is a dict"),
        ({"hint": {"wheels": 4}}, "no variable is named wheels"),
        ({"gap": -1}, "the gap is a share"),
        ({"gap": "1%"}, "the gap is a share"),
        ({"on_solution": []}, "on_solution is a function"),
    ],
)
def test_a_mistake_is_named(car, settings, message):
    with pytest.raises(InputError, match=message):
        tdsolve.solve(car, **settings)


def test_choices_on_the_command_line(cli, car, tmp_path):
    car.write(file := tmp_path / "car.xml")
    given = "--given", "engine=electric,diesel", "--given", "seats[1]=1,2..3"
    assert cli("count", file, *given) == (0, "9\n", "")
    assert cli("count", file, *given, "--given", "engine = electric")[1] == "3\n"
    assert "c solutions 9\n" in cli("solve", file, "--all", *given)[1]
    drawn = json.loads(cli("sample", file, "-n", 20, "--json", *given)[1])["samples"]
    assert {s["seats[1]"] for s in drawn} == {2, 3}
    assert "seats[0]: 1 2\n" in cli("filter", file, *given)[1]
    for text, message in ("engine", "NAME=VALUE"), ("seats[0]=two", "no value 'two'"):
        code, _, error = cli("solve", file, "--given", text)
        assert code == 2 and message in error and error.count("\n") == 1


@pytest.mark.parametrize("family", FAMILIES)
def test_a_hint_that_is_a_solution_comes_first_and_the_rest_improve(family):
    for seed in range(15):
        rng = random.Random(seed)
        model = family(rng)
        if expected := brute_force(model):
            hinted, seen = rng.choice(expected), []
            hint = dict(zip(model.names, hinted, strict=True))
            result = tdsolve.solve(problem_of(model), hint=hint, on_solution=seen.append)
            assert seen[-1].solution == result.solution
            if model.objective is None:
                assert [each.solution for each in seen] == [hint]
                continue
            sign = -1 if model.objective.maximize else 1
            assert sign * seen[0].objective <= sign * model.objective.value(hinted)
            assert all(sign * a.objective > sign * b.objective for a, b in pairwise(seen))
            assert all(sign * each.bound <= sign * result.objective for each in seen)


def test_a_partial_or_wrong_hint_is_followed_where_it_can_be(car):
    hint = {"engine": "electric", "gearbox": "steam", "seats[0]": 3, "seats[1]": 10**30}
    assert list(tdsolve.solve(car, hint=hint).solution.values()) == ["electric", "automatic", 3, 4]
    earlier = tdsolve.solve(car, given={"engine": "diesel", "seats[0]": 2})
    assert tdsolve.solve(car, hint=earlier).solution == earlier.solution


@pytest.mark.parametrize("workers", [1, 2])
def test_a_callback_sees_each_solution_and_can_stop(workers, monkeypatch):
    teamwork.start_at_once(monkeypatch)
    seen = []
    best = tdsolve.solve(tour(), on_solution=seen.append, workers=workers)
    assert best.status == "OPTIMUM FOUND" and seen[-1].solution == best.solution
    assert all(a.objective > b.objective for a, b in pairwise(seen))
    assert {each.status for each in seen} == {"SATISFIABLE"}
    seen = []
    first = tdsolve.solve(tour(40), on_solution=lambda r: not seen.append(r), workers=workers)
    assert first.status == "SATISFIABLE" and [each.solution for each in seen] == [first.solution]


@pytest.mark.parametrize("error", [tdsolve.LimitError("mine"), MemoryError(), KeyError()])
def test_an_error_in_a_callback_reaches_the_caller(error):
    def fail(result):
        raise error

    with pytest.raises(type(error)) as caught:
        tdsolve.solve(tour(), on_solution=fail)
    assert caught.value is error


def test_only_true_or_stop_iteration_stops_a_run():
    assert tdsolve.solve(tour(6), on_solution=lambda result: 12).status == "OPTIMUM FOUND"
    assert tdsolve.solve(tour(6), on_solution=lambda result: next(iter(()))).status == "SATISFIABLE"


@pytest.mark.parametrize("workers", [1, 2])
def test_a_gap_ends_a_run_that_would_last(workers, monkeypatch):
    teamwork.start_at_once(monkeypatch)
    problem = tdsolve.Problem()
    x, top = problem.array("x", 30, range(100, 200)), problem.variable("top", range(200))
    problem.add((abs(a - b) >= 2 for a, b in combinations(x, 2)), (a <= top for a in x))
    problem.minimize(top)
    result = tdsolve.solve(problem, gap=0.45, method="mac", workers=workers)
    assert result.status == "SATISFIABLE"
    assert 0.55 * result.objective <= result.bound <= 158 <= result.objective


def test_a_gap_holds_against_brute_force():
    statuses = Counter()
    for seed in range(60):
        rng = random.Random(seed)
        model, gap = tree_shaped_model(rng, 6, objective=True), rng.choice([0.2, 0.6, 3])
        if costs := [model.objective.value(row) for row in brute_force(model)]:
            result = tdsolve.solve(problem_of(model), gap=gap)
            optimum = max(costs) if model.objective.maximize else min(costs)
            low, high = sorted([result.bound, result.objective])
            assert low <= optimum <= high and high - low <= gap * max(abs(result.objective), 1)
            assert (result.status == "OPTIMUM FOUND") == (low == high)
            statuses[result.status] += 1
    assert len(statuses) == 2


def test_the_log_tells_of_each_solution(caplog):
    with caplog.at_level(logging.INFO, "tdsolve"):
        result = tdsolve.solve(tour(6))
    assert caplog.messages[0].startswith("looking for one best solution: 6 variables")
    assert any(line.startswith(f"solution {result.objective}, ") for line in caplog.messages)
    assert "OPTIMUM FOUND" in caplog.messages[-1]


def test_a_gap_a_hint_and_a_log_on_the_command_line(cli, tmp_path):
    tour(7).write(file := tmp_path / "tour.xml")
    best = json.loads(cli("solve", file, "--json")[1])["objective"]
    for form in ["--json"], []:
        (hint := tmp_path / "hint").write_text(cli("solve", file, *form)[1])
        _, out, log = cli("solve", file, "--hint", hint, "--log")
        assert out.startswith(f"o {best}\nc ") and f"log: solution {best}, " in log
    _, out, log = cli("solve", file, "--gap", 5)
    assert out.count("o ") == 1 and "c bound" in out and "s SATISFIABLE" in out and not log
    assert cli("solve", file, "--gap", "nan")[0] == cli("solve", file, "--gap", 1, "--all")[0] == 2


# Choices that conflict


def colouring(rng):
    problem = tdsolve.Problem()
    x = problem.array("x", 6, range(3))
    problem.add(a != b for a, b in rng.sample(list(combinations(x, 2)), 8))
    return problem._model


def some(domain, rng):
    return rng.sample(list(domain), rng.random() < 0.5)


def undecided(*arguments):
    raise Undecided


@pytest.mark.parametrize("learns", [True, False])
def test_a_conflict_is_minimal_against_brute_force(learns, monkeypatch):
    if not learns:
        monkeypatch.setattr(AssumptionSolver, "core", undecided)
    sizes = Counter()
    for seed in range(36):
        rng = random.Random(seed)
        model = [colouring, colouring, colouring, FAMILIES[0], random_network][seed % 5](rng)
        rows = [dict(zip(model.names, row, strict=True)) for row in brute_force(model)]
        given = {
            name: [rng.choice(rows)[name] if rows else domain.low, *some(domain, rng)]
            for name, domain in zip(model.names, model.domains, strict=True)
        }

        def allows(names, rows=rows, given=given):
            return any(all(row[name] in given[name] for name in names) for row in rows)

        result = tdsolve.solve(problem_of(model), given=given)
        assert bool(result) == allows(given) == (result.conflict is None)
        if not result:
            assert result.conflict_is_minimal and not allows(result.conflict)
            assert all(allows(result.conflict.keys() - {name}) for name in result.conflict)
            assert not tdsolve.solve(problem_of(model), given=result.conflict)
            sizes[min(len(result.conflict), 2)] += 1
    assert sizes[0] and sizes[2] > 2, sizes


def pigeons(count):
    """One pigeon too many, if all are present. Propagation does not see it."""
    problem = tdsolve.Problem()
    hole, present = (
        problem.array("hole", count, range(count - 1)),
        problem.array("in", count, [0, 1]),
    )
    for i, j in combinations(range(count), 2):
        problem.add((present[i] & present[j]).implies(hole[i] != hole[j]))
    problem.array("other", 20, [0, 1])
    return problem


def test_a_conflict_that_only_search_finds():
    result = tdsolve.solve(pigeons(5), given={"other[0..9]": 1, "in": 1, "other[10..19]": 0})
    assert result.conflict == {f"in[{i}]": 1 for i in range(5)} and result.conflict_is_minimal


def test_a_conflict_with_holes_in_a_vast_domain():
    problem = tdsolve.Problem()
    x, y, z = problem.array("x", 3, range(10**12))
    problem.add(x == y, z >= x)
    result = tdsolve.solve(problem, given={z: range(10**9), x: [0, 10**6], y: range(5, 99)})
    assert result.conflict == {"x[0]": [0, 10**6], "x[1]": range(5, 99)}


def test_a_conflict_that_is_cut_short_still_holds(monkeypatch):
    monkeypatch.setattr(parameters, "CONFLICT_EFFORT", 1e-9)
    monkeypatch.setattr(parameters, "CONFLICT_EFFORT_FACTOR", 0)
    result = tdsolve.solve(pigeons(5), given={"other": 1, "in": 1})
    assert result.status == "UNSATISFIABLE" and not result.conflict_is_minimal
    assert result.conflict.keys() >= {f"in[{i}]" for i in range(5)}


def test_a_conflict_on_the_command_line(cli, car, tmp_path):
    car.write(file := tmp_path / "car.xml")
    given = [f"--given={text}" for text in ("seats[0]=3..4", "engine=diesel", "seats[1]=1,3")]
    assert cli("solve", file, *given)[1].startswith("c conflict seats[0]=3..4 seats[1]=1,3\n")
    found = json.loads(cli("solve", file, *given, "--json")[1])
    assert found["conflict"] == ["seats[0]=3..4", "seats[1]=1,3"] and found["conflict_is_minimal"]
    assert json.loads(cli("solve", file, given[0], "--json")[1])["conflict"] is None


# Changing a problem


def test_after_a_change_the_last_solution_is_the_start():
    problem = tdsolve.Problem()
    x = problem.array("x", 12, range(20))
    problem.add(c.all_different(x))
    before = tdsolve.solve(problem, hint={x[i]: 19 - i for i in range(12)}).solution
    problem.add(x[5] != before[x[5]], problem.variable("new", range(5)) > 1)
    after = tdsolve.solve(problem).solution
    assert [name for name in before if before[name] != after[name]] == ["x[5]"]
    assert tdsolve.solve(problem, hint={}).solution != after
    assert tdsolve.solve(pickle.loads(pickle.dumps(problem))).solution == after
    problem.minimize(x[0] + x[1])
    last, seen = tdsolve.solve(copy(problem), on_solution=lambda result: True), []
    assert tdsolve.solve(problem, on_solution=seen.append).objective == 1
    assert seen[0].solution == last.solution


def test_a_call_that_is_repeated_repeats():
    problem = tour(7)
    for _ in range(2):
        runs = [[], []]
        for seen in runs:
            best = tdsolve.solve(problem, on_solution=lambda r, s=seen: s.append(r.solution))
        assert runs[0] == runs[1] and len(runs[0]) > 1
        problem.add(problem["after[0]"] != best.solution["after[0]"])


def test_a_named_constraint_is_removed(car, tmp_path):
    car.add((seat != 2 for seat in car["seats"]), name="odd")
    car.write(file := tmp_path / "car.xml")
    kept = copy(car)
    for problem in car, tdsolve.load(file):
        assert tdsolve.count(problem) == 15
        problem.remove("odd")
        assert tdsolve.count(problem) == 30
        problem.remove("one gear")
        assert tdsolve.count(problem) == 36
        for name in "odd", None:
            with pytest.raises(InputError, match="no constraint is named"):
                problem.remove(name)
    assert tdsolve.count(kept) == 15


def test_ranked_objectives_against_brute_force(tmp_path):
    for seed in range(12):
        rng, problem = random.Random(seed), tdsolve.Problem()
        x = problem.array("x", 4, range(3))
        problem.add(x[0] != x[1])
        rows = [row for row in product(range(3), repeat=4) if row[0] != row[1]]
        prices = []
        for _ in range(3):
            (i, j, k), sign = rng.sample(range(4), 3), rng.choice([1, -1])
            costs = {pair: rng.choice([0, 0, 1, 2]) for pair in product(range(3), repeat=2)}
            costs[rng.choice(list(costs))] = inf
            term = c.cost_table([x[i], x[j]], costs) + (x[k] == 1)
            (problem.then_minimize if sign > 0 else problem.then_maximize)(term)
            prices.append((sign, {row: costs[row[i], row[j]] + (row[k] == 1) for row in rows}))
        allowed = [row for row in rows if all(price[row] < inf for _, price in prices)]
        best = min(allowed, key=lambda row: [sign * price[row] for sign, price in prices])
        wanted = tuple(price[best] for _, price in prices)
        hint = dict(zip(x, rng.choice(allowed), strict=True)) if seed % 2 else None
        result = tdsolve.solve(problem, hint=hint)
        assert (result.status, result.objectives, result.bound) == (
            "OPTIMUM FOUND",
            wanted,
            wanted[0],
        )
        assert tdsolve.count(problem) == len(allowed)
        if seed < 3:
            problem.write(tmp_path / "ranked.xml")
            assert tdsolve.solve(tdsolve.load(tmp_path / "ranked.xml")).objectives == wanted
    problem.minimize(x[0])
    assert tdsolve.solve(problem).objectives == (0,)

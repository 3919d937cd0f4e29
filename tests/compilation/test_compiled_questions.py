"""The questions on a compiled problem, against brute force and counts known in closed form."""

import random
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from decimal import Decimal
from math import comb
from pathlib import Path

import pytest
from compiled_questions import check_questions, compiled_from
from cost_networks import random_network
from harness import brute_force, variables
from random_models import MAKERS, random_model, random_objective
from regimes import REGIMES

import tdsolve
from tdsolve import InputError, LimitError, UnsupportedError
from tdsolve import constraints as c
from tdsolve.formats import parse_model

INSTANCES = Path(__file__).parents[2] / "instances"


@pytest.fixture(scope="module")
def car():
    return tdsolve.compile(tdsolve.load(INSTANCES / "car.xml"))


def check(model, rng, methods=("btd", "sat")):
    solutions = brute_force(model)
    for method in methods:
        check_questions(compiled_from(model, method), model, solutions, rng)


@pytest.mark.parametrize("kind", MAKERS, ids=lambda kind: kind.__name__)
def test_each_kind_of_constraint(kind):
    rng = random.Random(kind.__name__)
    check(random_model(rng, [kind], most_tuples=150), rng)


def test_cost_functions_and_ranked_objectives():
    for seed in range(15):
        rng = random.Random(seed)
        check(random_network(rng, most_tuples=100), rng, ["btd"])
        model = random_model(rng, most_tuples=150)
        model.objective, model.constraints = None, list(model.constraints)[:1]
        for _ in range(3):
            model.add_objective(random_objective(rng, variables(len(model.names))))
        check(model, rng, ["btd"])


@pytest.mark.parametrize("regime", [None, "counting search", "no cache"])
def test_formulas_with_units_equivalences_and_long_clauses(regime, monkeypatch):
    if regime:
        REGIMES[regime](monkeypatch)
    for seed in range(12):
        rng = random.Random(seed)

        def literals(count, rng=rng):
            return [x * rng.choice([1, -1]) for x in rng.sample(range(1, 10), count)]

        a, b = literals(2)
        clauses = [[a, b], [-a, -b], *[literals(rng.choice([1, 2, 3, 3, 3, 6])) for _ in range(9)]]
        lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
        check(parse_model(["\n".join([f"p cnf 9 {len(lines)}", *lines])]), rng, ["sat"])


@pytest.mark.parametrize("method", ["btd", "sat"])
def test_counts_far_past_a_machine_word(method):
    """No two neighbours on a path are both 1. The counts are Fibonacci numbers."""
    problem, n, fibonacci = tdsolve.Problem(), 300, [0, 1]
    x = problem.array("x", n, range(2))
    problem.add([x[i] + x[i + 1] <= 1 for i in range(n - 1)])
    while len(fibonacci) < n + 3:
        fibonacci.append(sum(fibonacci[-2:]))
    compiled = tdsolve.compile(problem, method=method)
    marginals = compiled.marginals()
    assert compiled.count() == fibonacci[n + 2]
    for i in range(0, n, 7):
        expected = fibonacci[i + 1] * fibonacci[n - i]
        assert marginals[x[i]][1] == compiled.count({x[i]: 1}) == expected
    for solution in compiled.sample(5):
        assert problem._model.violation(list(solution.values())) is None


def test_a_wide_sum_is_cut_into_a_chain():
    problem = tdsolve.Problem()
    problem.add(sum(problem.array("x", 60, range(2))) == 20)
    compiled = tdsolve.compile(problem, method="btd")
    assert compiled.count({"x[0..4]": 1}) == comb(55, 15)
    assert compiled.statistics["nodes"] < 20_000


@pytest.mark.parametrize("sign", [1, -1])
def test_a_total_keeps_the_values_that_it_can_reach(sign):
    problem = tdsolve.Problem()
    x, total = problem.array("x", 40, range(2)), problem.variable("total", range(-(10**6), 10**6))
    problem.add(sign * total == 7 + sum(1000 * b for b in x[:30]) - sum(1000 * b for b in x[30:]))
    compiled = tdsolve.compile(problem, time_limit=100)
    expected = {sign * (7 + 1000 * (k - 10)): comb(40, k) for k in range(41)}
    assert compiled.marginals()[total] == expected


def test_vast_domains_stay_ranges():
    problem, top = tdsolve.Problem(), 10**15
    x, b = problem.variable("x", range(top)), problem.variable("b", range(2))
    problem.variable("free", range(-(2**61), 2**61 + 1))
    problem.add((b == 1).implies(x >= 1000))
    problem.maximize(5 * b - x)
    compiled = tdsolve.compile(problem)
    assert compiled.count() == (2 * top - 1000) * (2**62 + 1)
    assert compiled.values({b: 1})[x] == range(1000, top)
    assert compiled.values({x: range(990, 1000)})[b] == [0]
    assert compiled.best({b: 1}).objective == 5 - 1000
    assert compiled.best({b: 1}, costs={x: {1000: 1, 1001: 2}}).solution[x] == 1002
    with pytest.raises(LimitError, match="x has too many values"):
        compiled.marginals()


def test_samples_are_uniform(car):
    given = {"drive": "4x4", "towbar": 1}
    total = car.count(given)
    tally = Counter(tuple(s.values()) for s in car.sample(100 * total, given, seed=1))
    assert len(tally) == total == 52
    assert sum((n - 100) ** 2 / 100 for n in tally.values()) < 90  # chi-squared, at 0.1%
    assert car.sample(3, seed=5) == car.sample(3, seed=5) != car.sample(3, seed=6)


def test_the_car_agrees_with_search(car):
    problem = tdsolve.load(INSTANCES / "car.xml")
    given = {"drive": "4x4", "paint": {"Deep Blue", "Racing Red"}}
    assert car.marginals(given) == tdsolve.marginals(problem, given=given)
    assert car.best(given).objective == 21_900 + 1900 + 1600 + 2400 + 650
    assert car.why_not("gearbox", "manual", given) == {"drive": "4x4"}
    assert car.why_not("gearbox", "automatic", given) is None
    assert car.why_not("drive", "front", given) == {"drive": "4x4"}


def test_contradictory_choices_are_no_error(car):
    given = {"roof": "plain", "engine": "electric", "gearbox": "manual"}
    assert car.count(given) == 0 and car.sample(2, given) == list(car.solutions(given)) == []
    assert not any(car.values(given).values())
    assert car.best(given).status == "UNSATISFIABLE"
    assert car.best(given).conflict == {"engine": "electric", "gearbox": "manual"}


def test_prices_with_decimals_are_exact(car):
    costs = {"drive": {"4x4": 0.1}, "towbar": {1: Decimal("0.25"), 0: 7}, "wheels": {17: -0.2}}
    assert str(car.best({"drive": "4x4"}, costs=costs).objective) == "0.15"


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda car: car.count({"engin": "diesel"}), "no variable is named engin"),
        (lambda car: car.values({"engine": "steam"}), "engine has no value 'steam'"),
        (lambda car: car.count([]), "given is a dict"),
        (lambda car: car.why_not("wheels", 18), "wheels has no value 18"),
        (lambda car: car.why_not(["wheels"], 17), "expected a variable or its name"),
        (lambda car: car.sample(-1), "the number of samples"),
        (lambda car: car.best(costs={"engine": 3}), "dict of prices"),
        (lambda car: car.best(costs={"engine": {"manual": 3}}), "engine has no value 'manual'"),
        (lambda car: car.best(costs={"towbar": {1: "3"}}), "must be a finite number"),
        (lambda car: car.best(costs={"towbar": {1: float("nan")}}), "must be a finite number"),
        (lambda car: car.best(costs={"towbar": {1: 1e-30}}), "more than 18 decimals"),
        (lambda car: car.best(costs={"towbar": {1: 2**63}}), "could pass 64 bits"),
    ],
)
def test_a_bad_question_names_its_cause(car, ask, cause):
    with pytest.raises(InputError, match=cause):
        ask(car)


def test_threads_share_one_compiled_problem(car):
    def ask(seed):
        given = dict(random.Random(seed).sample(sorted(car.sample(seed=seed)[0].items()), 3))
        reason = car.why_not("towbar", 1, given)
        return car.marginals(given), car.values(given), car.best(given).solution, reason

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(6) as pool:
            assert list(pool.map(ask, range(200))) == list(map(ask, range(200)))
    finally:
        sys.setswitchinterval(interval)


def test_later_changes_to_the_problem_do_not_reach_it():
    problem = tdsolve.Problem()
    assert list(tdsolve.compile(problem).solutions()) == [{}]
    x = problem.variable("x", range(3))
    compiled = tdsolve.compile(problem)
    problem.add(x > problem.variable("y", range(3)))
    assert compiled.values() == {"x": [0, 1, 2]}


def test_the_time_limit_names_the_width_and_its_cause():
    problem = tdsolve.Problem()
    problem.add(c.all_different(problem.array("x", 40, range(40))), name="seating")
    with pytest.raises(
        LimitError, match=r"time limit .* width is 39, .* 40 variables of .*seating"
    ):
        tdsolve.compile(problem, time_limit=0.1)


_OUT_OF_MEMORY = """
import tdsolve, tdsolve.solving.memory
tdsolve.solving.memory.LEAST_ROOM = 0
problem = tdsolve.Problem()
x, y, z = problem.array("x", 3, range(1500))
problem.add(x + y == z)
tdsolve.compile(problem, memory_limit="6M", time_limit=100)
"""


def test_the_memory_limit_holds_for_both_searches():
    """In a process of its own, which has no freed memory to use again."""
    done = subprocess.run([sys.executable, "-c", _OUT_OF_MEMORY], capture_output=True, text=True)
    error = done.stderr.splitlines()[-1]
    assert "LimitError: the memory limit" in error and "its width is 2" in error


def test_weights_and_projections_are_refused():
    model = tdsolve.load(INSTANCES / "sprinkler.uai")._model
    with pytest.raises(UnsupportedError, match="weights"):
        compiled_from(model)
    with pytest.raises(UnsupportedError, match="projection"):
        compiled_from(replace(model, weights=[], projection=frozenset({0})))
    with pytest.raises(InputError, match="tc cannot compile"):
        compiled_from(model, "tc")

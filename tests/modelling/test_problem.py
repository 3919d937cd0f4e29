"""Problems built in Python, against plain Python on the same values."""

import pickle
from itertools import product

import numpy as np
import pytest
from enumeration import all_solutions, instance, rewritten

import tdsolve
from tdsolve import InputError, Problem, UnsupportedError
from tdsolve import constraints as c

pytestmark = pytest.mark.filterwarnings("ignore:.*(has no variable|is the constant)")

SIGNED = range(-2, 3)


def assert_means(problem, holds):
    expected = {x for x in product(*(v.domain for v in problem.variables)) if holds(*x)}
    assert all_solutions(problem._model) == expected
    assert all_solutions(rewritten(problem._model)) == expected


@pytest.mark.parametrize(
    "formula",
    [
        lambda a, b, d, e: a + b * d == 1 - e,
        lambda a, b, d, e: a // b == d,
        lambda a, b, d, e: a % b == d,
        lambda a, b, d, e: (a + 2) // 2 + 7 % (b + 2) == 3 // (d + 3),
        lambda a, b, d, e: abs(a - b) ** 2 >= -d + 2 ** (e + 2),
        lambda a, b, d, e: (a < b) & (b <= d) & (d != e),
        lambda a, b, d, e: (a > b) | (b >= 1) ^ (d == e) ^ (a == 0) | (2 < e + d),
        lambda a, b, d, e: 2 * (a - 3 * b) - (d - 4) * -1 < 5 - -e,
        lambda a, b, d, e: sum([a, b, a * d, e > 0]) - 1 != 0 * (1 // e),
        lambda a, b, d, e: abs(a - b - 2 * (d + 1) + e) == 3,
        lambda a, b, d, e: np.int64(1) <= np.dot(np.arange(4), [a, b, d, e]) + np.int8(2) * a,
    ],
)
def test_operators_mean_what_they_do_in_python(formula):
    def holds(*x):
        try:
            return formula(*x)
        except ZeroDivisionError:
            return False

    problem = Problem()
    problem.add(formula(*problem.array("x", 4, SIGNED)))
    assert_means(problem, holds)


def loads(x):
    return [sum(s for s, b in zip((1, 2, 2, 3), x, strict=True) if b == i) for i in range(4)]


# fmt: off
GLOBALS = [
    (lambda x: ~(x[0] > 1).implies(x[1].is_in([0, x[2]])),
     lambda x: x[0] > 1 and x[1] not in (0, x[2])),
    (lambda x: x[0].is_in(range(1, 10**12)), lambda x: x[0] > 0),
    (lambda x: (x[0] + x[1]).is_in(range(3, 10**12)), lambda x: x[0] + x[1] >= 3),
    (lambda x: (sum(x) + 2).is_in([3, 9]), lambda x: sum(x) in (1, 7)),
    (lambda x: [x[0] < 2, (x[i] for i in (1, 2)), 1 < 2], lambda x: x[0] < 2 and x[1] and x[2]),
    (lambda x: sum([]) > 0, lambda x: False),
    (lambda x: c.if_then_else(x[0], x[1], 2) == x[2], lambda x: (x[1] if x[0] else 2) == x[2]),
    (lambda x: x[3] < c.maximum(x[:3]), lambda x: x[3] < max(x[:3])),
    (lambda x: c.minimum(x[:2]) > c.count(x, 0), lambda x: min(x[:2]) > x.count(0)),
    (lambda x: c.count(x, [1, 2]).is_in([0, 3]), lambda x: x.count(1) + x.count(2) in (0, 3)),
    (lambda x: c.count(x, x[0]) + 1 == x[1], lambda x: x.count(x[0]) + 1 == x[1]),
    (lambda x: c.n_values(x, excepted=[0]) == 2, lambda x: len(set(x) - {0}) == 2),
    (lambda x: x[1] <= c.element([2, x[2], 1], x[0]),
     lambda x: x[0] < 3 and x[1] <= [2, x[2], 1][x[0]]),
    (lambda x: c.element(np.array([[0, 1, 2], [3, 2, 1]]), x[0], x[1]) == x[2],
     lambda x: (x[0] == 0 and x[1] == x[2] < 3) or (x[0] == 1 and x[1] == 3 - x[2] < 3)),
    (lambda x: c.element([2, x[2], 1], x[0] - 1) + c.element([5, 0, 1, 3], x[1]) >= 4,
     lambda x: x[0] > 0 and [2, x[2], 1][x[0] - 1] + [5, 0, 1, 3][x[1]] >= 4),
    (lambda x: (x[0] == 3) | (c.element([[0, 1], [x[3], 2], [1, 1]], x[0], x[1]) == x[2]),
     lambda x: x[0] == 3 or (x[1] < 2 and [[0, 1], [x[3], 2], [1, 1]][x[0]][x[1]] == x[2])),
    (lambda x: c.table(x[:2], [(0, "*"), np.array([2, 1]), (2**70, 1)]),
     lambda x: x[0] == 0 or x[:2] == (2, 1)),
    (lambda x: c.table(x[0], [1, 2], allowed=False), lambda x: x[0] in (0, 3)),
    (lambda x: c.regular(x, [(0, [0, 1], 0), (0, 2, "0"), ("0", 3, "0")], 0, ["0"]),
     lambda x: 2 in x and max(x[:x.index(2)], default=0) < 2 and {*x[x.index(2) + 1:]} <= {3}),
    (lambda x: c.mdd(x[:2], [("r", 1, (1, 2)), ((1, 2), 3, "t")]), lambda x: x[:2] == (1, 3)),
    (lambda x: c.all_different([x[:2], x[2] + 1], excepted=[1]),
     lambda x: all([*x[:2], x[2] + 1].count(v) < 2 for v in (0, 2, 3))),
    (lambda x: c.all_different_lists([x[:2], x[2:]], excepted=[(0, 1)]),
     lambda x: x[:2] != x[2:] or x[:2] == (0, 1)),
    (lambda x: c.all_different_matrix([x[:2], x[2:]]),
     lambda x: x[0] != x[1] != x[3] != x[2] != x[0]),
    (lambda x: c.all_equal(x), lambda x: len(set(x)) == 1),
    (lambda x: c.ordered(x[:3], "<", lengths=[-2, 1]), lambda x: x[0] - 2 < x[1] < x[2] - 1),
    (lambda x: c.lex([x[:2], x[2:]], ">="), lambda x: x[:2] >= x[2:]),
    (lambda x: c.precedence(x[:2]), lambda x: x[0] == 0 and x[1] < 2),
    (lambda x: c.cardinality(x, {0: range(1, 3), 2: x[1]}),
     lambda x: x.count(0) in (1, 2) and x.count(2) == x[1]),
    (lambda x: c.channel(x), lambda x: all(x[x[i]] == i for i in range(4))),
    (lambda x: c.channel(x[:2], x[2:]), lambda x: x in [(0, 1, 0, 1), (1, 0, 1, 0)]),
    (lambda x: c.channel(x[:3], x[3]), lambda x: x[:3].count(1) == 1 and x.index(1) == x[3]),
    (lambda x: c.circuit(x[:3], size=3), lambda x: x[:3] in [(1, 2, 0), (2, 0, 1)]),
    (lambda x: c.no_overlap(x[:2], [2, 1]), lambda x: x[1] - x[0] not in (0, 1)),
    (lambda x: c.no_overlap([x[:2], x[2:]], [(1, 1), (1, 1)]), lambda x: x[:2] != x[2:]),
    (lambda x: c.cumulative(x[:2], [2, 1], [1, 2], x[2]),
     lambda x: x[2] >= (3 if x[1] - x[0] in (0, 1) else 2)),
    (lambda x: c.bin_packing(x, [1, 2, 2, 3], limit=3), lambda x: max(loads(x)) <= 3),
    (lambda x: c.bin_packing(x, [1, 2, 2, 3], limit=[0, 8, 8, 1]),
     lambda x: loads(x)[0] == 0 and loads(x)[3] <= 1),
    (lambda x: c.bin_packing(x, [1, 2, 2, 3], loads=[3, 0, 3, 2]),
     lambda x: loads(x) == [3, 0, 3, 2]),
    (lambda x: c.knapsack(x[:2], [2, 3], 7, [3, 1], x[2]),
     lambda x: 2 * x[0] + 3 * x[1] <= 7 and 3 * x[0] + x[1] >= x[2]),
    (lambda x: c.value_count(x, [2, 1]), lambda x: (x.count(1), x.count(2)) == (2, 1)),
    (lambda x: c.multiset_equal(x[:2], x[2:]), lambda x: sorted(x[:2]) == sorted(x[2:])),
    (lambda x: c.consecutive_ones(x[:3], 2, 2),
     lambda x: x[:3] in [(0, 0, 0), (1, 1, 0), (0, 1, 1)]),
    (lambda x: c.consecutive_values(x, 2, 2), lambda x: x[0] == x[1] != x[2] == x[3]),
    (lambda x: c.different_consecutive_lengths(x[:3]), lambda x: not x[0] == x[2] != x[1]),
]
# fmt: on


@pytest.mark.parametrize(("build", "holds"), GLOBALS)
def test_constraint(build, holds):
    problem = Problem()
    problem.add(build(problem.array("x", 4, range(4))))
    assert_means(problem, lambda *x: holds(x))


@pytest.mark.parametrize(
    ("build", "kind", "value"),
    [
        (lambda x: 3 * x[0] - (x[1] - 5) * 2, "sum", 15),
        (lambda x: x[0] * x[1], "sum", 6),
        (lambda x: 4, "sum", 4),
        (lambda x: sum(c.element([9, 8, 5, 7], v) for v in x), "sum", 17),
        (c.maximum, "maximum", 3),
        (c.minimum, "minimum", 2),
        (c.n_values, "nValues", 2),
        (lambda x: c.count(x, 2), "sum", 2),
    ],
)
def test_objective(build, kind, value):
    problem = Problem()
    problem.maximize(build(problem.array("x", 3, range(4))))
    for objective in problem._model.objective, rewritten(problem._model).objective:
        assert (objective.maximize, objective.kind) == (True, kind)
        assert objective.value([3, 2, 2]) == value


def test_long_chains_stay_flat():
    problem = Problem()
    x = problem.array("x", 5000, [0, 1])
    some, total = x[0] == 1, 0
    for variable in x:
        some |= variable == 1
        total -= variable
    problem.add(sum(x) <= 1, some, abs(total) == 1)
    assert [each.kind for each in problem._model.constraints] == ["sum", "intension", "intension"]
    assert problem._model.violation([0] * 4999 + [1]) is None
    assert "sum" in problem._model.violation([1] + [0] * 4998 + [1])


def test_symbols():
    problem = Problem()
    a, b = problem.array("x", 2, ["red", "blue", "grey"])
    n = problem.variable("n", [0, 1])
    problem.add((a == "red") | b.is_in(["grey"]), c.all_different([a, b], excepted=["grey"]))
    with pytest.warns(UserWarning, match="'pink'"):
        problem.add(c.table([b, n], [("blue", 1), ("pink", 0)], allowed=False))
    expected = {(p, q, m) for p, q in [("red", "grey"), ("blue", "grey")] for m in (0, 1)}
    expected |= {("red", "blue", 0), ("grey", "grey", 0), ("grey", "grey", 1)}
    assert_means(problem, lambda *x: x in expected)
    problem.add(c.predicate([a, n], lambda colour, m: len(colour) == 3 + m))
    assert all_solutions(problem._model) == {x for x in expected if len(x[0]) == 3 + x[2]}
    with pytest.raises(UnsupportedError, match="lt on the symbolic x"):
        problem.add(a < b)


def test_python_constraints_are_written_as_tables():
    class Less(tdsolve.Propagator):
        def check(self, values):
            return values[0] < values[1]

    problem = Problem()
    problem.add(c.propagator(problem.array("x", 2, range(2)), Less()), name="mine")
    assert all_solutions(problem._model) == all_solutions(rewritten(problem._model)) == {(0, 1)}
    bits = problem.array("b", 30, range(2))
    problem.add(c.predicate([sum(bits)], lambda total: total in (1, 29)))
    assert tdsolve.count(problem) == 60
    table = rewritten(problem._model).constraints[1]
    assert (list(table.members), table.supports, len(table.scope())) == ([1, 29], True, 30)
    problem.add(c.predicate(bits, max), name="some bit")
    with pytest.raises(UnsupportedError, match=r"predicate some bit .* 1,000,000 tuples"):
        problem.to_xcsp3()


def test_a_loaded_problem_can_be_extended(tmp_path):
    file = tmp_path / "in.xml"
    file.write_text(instance("<allDifferent>x[]</allDifferent>"))
    problem = pickle.loads(pickle.dumps(tdsolve.load(file)))
    assert problem["x"][1] is problem["x[1]"]
    grid = problem.array("g", (2, 2), lambda i, j: None if i < j else [i + j])
    assert (grid[0][1], grid[1][1].name, grid[1][1].domain) == (None, "g[1][1]", range(2, 3))
    problem.add(c.ordered(problem["x"][1:]), problem["x[0]"] == grid[1][1])
    problem.write(file)
    assert all_solutions(tdsolve.load(file)._model) == {(2, 0, 1, 3, 0, 1, 2)}


def doubled(term):
    for _ in range(99):
        term = term + term


def nested(term):
    for _ in range(2000):
        term = abs(term)
    return term


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda p, x: p.add(0 < x[0] < 2), "no truth value"),
        (lambda p, x: p.add(max(x) == 1), "no truth value"),
        (lambda p, x: p.add(x[0] + 1), "not a constraint"),
        (lambda p, x: p.add(x[0] > 0, None), "expected a constraint"),
        (lambda p, x: p.add(x[0] == 1.0), "expected an integer"),
        (lambda p, x: p.add(x[0] / 2 == 1), "//"),
        (lambda p, x: p.add(x[0] == "red"), "no variable has the value 'red'"),
        (lambda p, x: p.add(c.all_equal(x, excepted=["a"])), "no variable has the value 'a'"),
        (lambda p, x: p.add(x[0] * 2**61 > x[1] * 2**61), "64 bits"),
        (lambda p, x: p.add(sum(x) * 2**60 + x[0] > 0), "64 bits"),
        (lambda p, x: p.add(Problem().variable("y", [1]) == 1), "different problems"),
        (lambda p, x: p.add(c.all_equal(Problem().array("y", 2, [1]))), "different problems"),
        (lambda p, x: p.add(c.all_equal([*x, None])), "cells that an array leaves out"),
        (lambda p, x: tdsolve.decomp.decompose(p), "its hyperedges"),
        (lambda p, x: list(tdsolve.solutions(p, project=["x[][]"])), r"fit the array x\[\]"),
        (lambda p, x: p.add(c.n_values(x) + 1 == 2), "inside an expression"),
        (lambda p, x: p.add(c.table(x, [(1, 2)])), "needs 3 values"),
        (lambda p, x: p.add(c.bin_packing(x, [1, 1, 1], limit=[2, 2])), "outside the listed"),
        (lambda p, x: p.add(nested(x[0]) == 1), "nested more than"),
        (lambda p, x: doubled(x[0]), "parts"),
        (lambda p, x: p.variable("x", [1]), "taken"),
        (lambda p, x: p.variable("a b", [1]), "no name"),
        (lambda p, x: p.variable("y", 5), "a range or a list"),
        (lambda p, x: p.array("y", 2, lambda i: [2 ** (99 * i)]), "64 bits"),
        (lambda p, x: p.array("y", (10**6, 10**6), [1]), "limit"),
        (lambda p, x: p["y"], "no variable or array"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(mistake, words):
    problem = Problem()
    x = problem.array("x", 3, range(3))
    before = problem.to_xcsp3()
    with pytest.raises(InputError, match=words):
        mistake(problem, x)
    assert problem.to_xcsp3() == before


def test_a_list_cannot_be_indexed_by_a_variable():
    with pytest.raises(TypeError, match="element"):
        [3, 4, 5][Problem().variable("x", range(3))]


@pytest.mark.parametrize("method", ["auto", "btd", "sat"])
def test_a_sum_of_elements_is_minimised_within_the_lists(method):
    costs = [[4, 2, 7], [3, 9, 5], [6, 1, 8]]
    problem = Problem()
    x = problem.array("x", 3, range(-1, 5))
    problem.add(c.all_different(x))
    problem.minimize(sum(map(c.element, costs, x)))
    result = tdsolve.solve(problem, method=method)
    assert (result.objective, [result.solution[v] for v in x]) == (10, [0, 2, 1])


def test_results_are_looked_up_by_variable_or_by_name():
    problem = Problem()
    x = problem.variable("x", range(5))
    problem.add(x == 3)
    result = tdsolve.solve(problem)
    for solution in result.solution, *tdsolve.solutions(problem), *tdsolve.sample(problem):
        assert solution[x] == solution.get(x) == solution["x"] == 3 and x in solution
        assert pickle.loads(pickle.dumps(solution)) == {"x": 3}
    assert tdsolve.marginals(problem)[x][3] == 1 and tdsolve.closure(problem).domains[x] == [3]
    problem.add(x < 3)
    assert result and not tdsolve.solve(problem)


def test_solve_extend_and_solve_again():
    problem = Problem()
    q = problem.array("q", 6, range(6))
    problem.add(c.all_different(q[i] + slope * i for i in range(6)) for slope in (-1, 0, 1))
    assert tdsolve.count(problem) == 4
    colour = problem.variable("colour", ["red", "green"])
    problem.add(c.predicate([colour, q[0]], lambda name, column: len(name) == column))
    problem.maximize(q[1])
    assert tdsolve.solve(problem).solution == {
        **{queen.name: column for queen, column in zip(q, [3, 0, 4, 1, 5, 2], strict=True)},
        "colour": "red",
    }
    problem.add(colour != "red")
    assert tdsolve.solve(problem).status == "UNSATISFIABLE"


@pytest.mark.parametrize(("build", "holds"), GLOBALS)
def test_the_solver_counts_each_constraint(build, holds):
    problem = Problem()
    problem.add(build(problem.array("x", 4, range(4))))
    assert tdsolve.count(problem) == sum(bool(holds(x)) for x in product(range(4), repeat=4))

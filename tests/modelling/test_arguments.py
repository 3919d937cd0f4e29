"""Each argument that a user may pass is read as it was meant, refused, or warned of."""

import copy
import enum
import io
import pickle
from datetime import timedelta
from itertools import product

import networkx as nx
import numpy as np
import pytest

import tdsolve
from tdsolve import InputError, Problem
from tdsolve import constraints as c

pytestmark = pytest.mark.filterwarnings("error")

VALUES = [0, 1, 2, 5]


def found(problem):
    return {tuple(solution.values()) for solution in tdsolve.solutions(problem)}


def assert_means(build, holds):
    problem = Problem()
    problem.add(build(*problem.array("x", 3, VALUES)))
    expected = {x for x in product(VALUES, repeat=3) if holds(*x)}
    assert found(problem) == expected and 0 < len(expected) < 4**3


def apart(*tasks):
    times = [time for start, length in tasks for time in range(start, start + length)]
    return len(times) == len(set(times))


CELLS = {(0, 1): 2, (5, 1): 0, (5, 2): 1}

# fmt: off
DICTS = [
    (lambda x, y, z: c.all_different({7: x, 3: y, "k": [z]}), lambda *x: len(set(x)) == 3),
    (lambda x, y, z: c.all_different({x: 1, y: 1}), lambda x, y, z: x != y),
    (lambda x, y, z: c.all_equal([x, y, dict.fromkeys([2])]), lambda x, y, z: x == y == 2),
    (lambda x, y, z: c.all_equal(nx.Graph([(x, y)]).nodes), lambda x, y, z: x == y),
    (lambda x, y, z: {"one": x < y, "two": [y < z]}, lambda x, y, z: x < y < z),
    (lambda x, y, z: c.maximum({1: x, 0: y}) < c.minimum({0: z}), lambda x, y, z: max(x, y) < z),
    (lambda x, y, z: c.count({0: x, 1: y}, {5: "off"}) == z, lambda x, y, z: [x, y].count(5) == z),
    (lambda x, y, z: c.count([x, y], {0: z}) == 1, lambda x, y, z: [x, y].count(z) == 1),
    (lambda x, y, z: c.n_values({0: x, 1: y}, excepted={0: "off"}) == z,
     lambda x, y, z: len({x, y} - {0}) == z),
    (lambda x, y, z: c.multiset_equal({0: x, 1: y}, [z, 1]),
     lambda x, y, z: sorted([x, y]) == sorted([z, 1])),
    (lambda x, y, z: c.cardinality({0: x, 1: y}, {5: z}), lambda x, y, z: [x, y].count(5) == z),
    (lambda x, y, z: c.value_count([x, y], {5: z, 0: 0}),
     lambda x, y, z: [x, y].count(5) == z and x and y),
    (lambda x, y, z: c.ordered({"b": x, "a": y, "c": z}, lengths={"a": 3, "b": 1}),
     lambda x, y, z: x + 1 <= y <= z - 3),
    (lambda x, y, z: c.element({1: x, 0: 2}, y) == z, lambda x, y, z: {1: x, 0: 2}.get(y) == z),
    (lambda x, y, z: c.element({2: x, 1: 2}, y) == z, lambda x, y, z: {2: x, 1: 2}.get(y) == z),
    (lambda x, y, z: c.element({5: x, 0: 2}, y) == z, lambda x, y, z: {5: x, 0: 2}.get(y) == z),
    (lambda x, y, z: c.element({6: x, 1: 2}, y + 1) + 1 > z,
     lambda x, y, z: {5: x, 0: 2}.get(y, -1) >= z),
    (lambda x, y, z: c.element({5: x, 0: y}, 5) == 1, lambda x, y, z: x == 1),
    (lambda x, y, z: c.element(CELLS, x, y) == z, lambda x, y, z: CELLS.get((x, y)) == z),
    (lambda x, y, z: c.element({5: {2: 1, 1: 0}, 0: {1: 2}}, x, y) + 1 == z + 1,
     lambda x, y, z: CELLS.get((x, y)) == z),
    (lambda x, y, z: c.circuit({5: x, 0: y, 2: z}, size=3), lambda *x: x in [(0, 2, 5), (2, 5, 0)]),
    (lambda x, y, z: c.channel({5: x, 1: y}), lambda x, y, z: (x, y) in [(5, 1), (1, 5)]),
    (lambda x, y, z: c.channel({5: x}, {2: y, 1: z}), lambda x, y, z: {2: y, 1: z}.get(x) == 5),
    (lambda x, y, z: c.channel({5: x, 2: y}, z),
     lambda x, y, z: [key for key, v in [(5, x), (2, y)] if v == 1] == [z]),
    (lambda x, y, z: c.no_overlap({"a": x, "b": y}, {"c": 9, "b": 1, "a": 2}),
     lambda x, y, z: apart((x, 2), (y, 1))),
    (lambda x, y, z: c.no_overlap([x, y], {1: 1, 0: 2}), lambda x, y, z: apart((x, 2), (y, 1))),
    (lambda x, y, z: c.no_overlap([x, y], {y: 1, x: 2}), lambda x, y, z: apart((x, 2), (y, 1))),
    (lambda x, y, z: c.cumulative({0: {"a": x, "b": y}}, {0: {"b": 1, "a": 2}}, [1, 1], 1),
     lambda x, y, z: apart((x, 2), (y, 1))),
    (lambda x, y, z: c.knapsack({"a": x, "b": y}, {"b": 1, "a": 3}, 7, [1, 2], z),
     lambda x, y, z: 3 * x + y <= 7 and x + 2 * y >= z),
    (lambda x, y, z: c.bin_packing({"a": x, "b": y}, {"b": 1, "a": 3},
                                   limit={5: 4, 2: 1, 1: 0, 0: 0}),
     lambda x, y, z: x == 5 and y in (2, 5)),
    (lambda x, y, z: c.lex([{"a": x, "b": y}, {"b": 1, "a": z}], "<"),
     lambda x, y, z: (x, y) < (z, 1)),
    (lambda x, y, z: c.all_different_matrix({(0, 0): x, (1, 1): y, (0, 1): z, (1, 0): 1}),
     lambda x, y, z: not {x, y} & {z, 1}),
    (lambda x, y, z: c.table({"a": x, "b": y}, [{"b": 1, "a": 2}, {y: 5, x: 0}, (1, 1)]),
     lambda x, y, z: (x, y) in [(2, 1), (0, 5), (1, 1)]),
    (lambda x, y, z: c.table([x, y], [{"x[2]": 0, "x[1]": 1, "x[0]": 2}], allowed=np.False_),
     lambda x, y, z: (x, y) != (2, 1)),
    (lambda x, y, z: c.table([x, y], nx.DiGraph([(0, 5)]).edges), lambda x, y, z: (x, y) == (0, 5)),
    (lambda x, y, z: c.predicate({"a": x, "b": y}, lambda a, b: a > b), lambda x, y, z: x > y),
    (lambda x, y, z: c.stretch([x, y, z], {1: range(1, 3)}), lambda *x: x != (1, 1, 1)),
    (lambda x, y, z: c.element(np.array([[0, 1], [5, 2]]).view(np.matrix), x, y) == z,
     lambda *x: x in [(0, 0, 0), (0, 1, 1), (1, 0, 5), (1, 1, 2)]),
    (lambda x, y, z: c.all_different(np.array([x, y]), excepted=np.array(0)),
     lambda x, y, z: x != y or x == 0),
    (lambda x, y, z: y == (True & (x == 1)), lambda x, y, z: y == (x == 1)),
    (lambda x, y, z: (1 - (x == 1)) & (y > 0) | (z > 0) * (x > 0),
     lambda x, y, z: (x != 1 and y) or (z and x)),
]
# fmt: on


@pytest.mark.parametrize(("build", "holds"), DICTS)
def test_collections(build, holds):
    assert_means(build, holds)


def test_scipy():
    sparse = pytest.importorskip("scipy.sparse")
    for kind in sparse.csr_matrix, sparse.dok_array, sparse.coo_array:
        rows = kind(np.array([[0, 5], [2, 0]]))
        assert_means(
            lambda x, y, z, rows=rows: [c.table([x, y], rows), c.element(rows, z, 0) == x],
            lambda *x: x in [(0, 5, 0), (2, 0, 1)],
        )


def test_pandas():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"b": [1, 5], "a": [0, 2]})
    lengths = pd.Series({"b": 1, "a": 2})
    assert_means(lambda x, y, z: c.table([x, y], frame), lambda *x: x[:2] in [(1, 0), (5, 2)])
    assert_means(
        lambda x, y, z: c.table({"a": x, "b": y}, frame), lambda *x: x[:2] in [(0, 1), (2, 5)]
    )
    assert_means(
        lambda x, y, z: c.no_overlap({"a": x, "b": y}, lengths),
        lambda x, y, z: apart((x, 2), (y, 1)),
    )
    x, y = Problem().array("x", 2, VALUES)
    with pytest.warns(UserWarning, match="pandas labels"):
        c.element(pd.Series({1: 5, 2: 6}), x)
    with pytest.warns(UserWarning, match="by position"):
        c.no_overlap(pd.Series({"a": x, "b": y}), lengths)


def test_symbols_as_indexes_and_enums_as_values():
    class Town(str, enum.Enum):  # noqa: UP042, since str() of its members is not their value
        A, B, C = "a", "b", "c"

    problem = Problem()
    after = dict(zip(Town, problem.array("after", 3, Town), strict=True))
    problem.add(
        c.circuit(after, size=3), c.element({"c": 1, "b": 2, "a": 0, "z": 3}, after["a"]) > 1
    )
    assert found(problem) == {("b", "c", "a")}


def used(iterator):
    list(iterator)
    return iterator


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda p, x, b: p.add(x[0] == 1 & (b == 1)), "number 1 is an operand of &"),
        (lambda p, x, b: p.add(sum(x) > 0 | (b == 1) | b), "number 0 is an operand of |"),
        (lambda p, x, b: p.add((b == 1) & x[0] == 2), r"x\[0\] is an operand"),
        (lambda p, x, b: p.add(x[0] == x[1] + 1 | b), "is an operand"),
        (lambda p, x, b: p.add(~x[0] == 2), "is an operand"),
        (lambda p, x, b: p.add(b | 7), "7 is an operand"),
        (lambda p, x, b: p.add(list(x) != 0), "just True"),
        (lambda p, x, b: p.add(b, sum(dict(enumerate(x))) == 1), "just False"),
        (lambda p, x, b: p.minimize(sum(dict(enumerate(x)))), "constant 3"),
        (lambda p, x, b: c.table([p.variable("s", ["red"]), b], [("rde", 1)]), "'rde'"),
        (lambda p, x, b: c.element({"rde": 1}, p.variable("s", ["red"])), "'rde'"),
        (lambda p, x, b: c.regular(x, [("a", 1, "b")], "a", ["B"]), "'B' is in no"),
        (lambda p, x, b: c.ordered(set(x)), "a set has none"),
        (lambda p, x, b: c.element({3, 4}, b), "a set has none"),
        (lambda p, x, b: c.table(x, [{0, 1, 2}]), "a set has none"),
        (lambda p, x, b: c.precedence(x, {0, 1}), "a set has none"),
        (lambda p, x, b: c.no_overlap(set(x), [1, 2, 3]), "a set has none"),
        (lambda p, x, b: c.all_different(used(v for v in x)), "used before"),
        (lambda p, x, b: c.table(x, used(product(VALUES, repeat=3))), "used before"),
        (lambda p, x, b: p.variable("y", used(map(int, "12"))), "used before"),
        (lambda p, x, b: p.variable("y", (0, 9)), r"range\(0, 10\)"),
        (lambda p, x, b: c.group(x, [1], max_size=(1, 3)), "two values"),
        (lambda p, x, b: p.array("y", range(1, 3), [0]), "each dimension"),
        (lambda p, x, b: c.all_different({0: b}.items()), "keys of this dict_items"),
        (lambda p, x, b: c.all_different(enumerate(x)), "keys of this enumerate"),
        (lambda p, x, b: c.all_different([x, {1: 2}]), "dict of integers"),
        (lambda p, x, b: c.all_different({x[0]: b}), "as keys and as values"),
        (lambda p, x, b: b.is_in({0: True, 1: False}), "value is False"),
        (lambda p, x, b: c.cardinality(x, {}, closed="no"), "counts as True"),
        (lambda p, x, b: c.no_overlap(x, x, zero_ignored=None), "counts as False"),
        (lambda p, x, b: tdsolve.count(p, ignore_unconstrained="no"), "counts as True"),
    ],
)
def test_a_likely_slip_is_warned_of_on_its_line(slip, words):
    problem = Problem()
    with pytest.warns(UserWarning, match=words) as caught:
        slip(problem, problem.array("x", 3, VALUES), problem.variable("b", (0, 1)))
    assert caught[0].filename == __file__


def test_what_is_usual_is_not_warned_of():
    problem = Problem()
    x = problem.array("x", 3, (-1, 1))
    problem.add(sum(v for v in x[:n]) <= 1 for n in range(4))
    problem.add(c.all_different(v for v in x[:0]), c.all_different({x[0], x[1]}))
    assert tdsolve.count(problem) == 4


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda p, x: x[0] == 7 & (x[1] == 1), "number 7 is an operand of &"),
        (lambda p, x: (x[1] == 1) | (x[2] == 1) | np.int64(3) < x[0], "in parentheses"),
        (lambda p, x: x[0] ^ 2 == 4, r"write \*\*"),
        (lambda p, x: c.ordered({1: x[0], 0: x[1]}), "not in order"),
        (lambda p, x: c.no_overlap(x[:2], {7: 1, 3: 2}), "not in order"),
        (lambda p, x: c.no_overlap({"a": x[0]}, {"b": 1}), "only some have 'a'"),
        (lambda p, x: c.lex([{"a": x[0]}, {"a": 1, "b": 1}]), "same keys"),
        (lambda p, x: c.element({0: 1, "a": 2}, x[0]), "all integers or all symbols"),
        (lambda p, x: c.table(x, [{"a": 1}]), "the name of each term"),
        (lambda p, x: c.mdd(x, nx.DiGraph([(0, 1)]).edges(data="v")), "in the middle"),
        (lambda p, x: c.stretch(x, {1: range(2, 6, 2)}), "consecutive"),
        (lambda p, x: c.ordered(x, ["<"]), "an order is"),
        (lambda p, x: c.count(x, range(10**12)), "too long"),
        (lambda p, x: c.knapsack(x, np.ones(3), 1, [1, 1, 1], 1), "an integer, not 1.0"),
        (lambda p, x: p[x[0]], "no variable or array"),
        (lambda p, x: p.write(io.StringIO()), "path of a file"),
        (lambda p, x: tdsolve.load(p.to_xcsp3()), "not its text"),
        (lambda p, x: p.spanning_tree("e", nx.path_graph(2)).chosen(tdsolve.solve(p)), "Result"),
        (lambda p, x: tdsolve.count(p, memory_limit="2"), "such as '2G'"),
        (lambda p, x: tdsolve.count(p, time_limit="2"), "seconds"),
        (lambda p, x: tdsolve.count(p, seed=np.arange(2)), "whole number"),
    ],
)
def test_a_mistake_is_refused(mistake, words):
    problem = Problem()
    with pytest.raises(InputError, match=words):
        mistake(problem, problem.array("x", 3, VALUES))


def test_settings_of_other_types():
    problem = Problem()
    x = problem.array("x", (2, 2), lambda i, j: None if i < j else range(2))
    one = np.int64(1)
    for limits in [("2G", timedelta(minutes=1)), (2e9, np.float32(60)), (one << 30, one * 60)]:
        settings = dict(zip(["memory_limit", "time_limit"], limits, strict=True), seed=one)
        assert tdsolve.count(problem, workers=one, **settings) == 8
        assert tdsolve.explain(problem, **settings).status == "SATISFIABLE"
    assert tdsolve.api.solve._run(problem, {"memory_limit": "1.5 kib"}).options.memory == 1536
    assert len(tdsolve.sample(problem, one + 1)) == 2
    assert len(list(tdsolve.solutions(problem, limit=one))) == 1
    for project in x[0], {"x[1][1]": x[0][0]}, {"x[0][0]": 5}:
        listed = list(tdsolve.solutions(problem, project=project))
        assert sorted(listed, key=str) == [{"x[0][0]": 0}, {"x[0][0]": 1}]


def test_a_solution_takes_a_variable_wherever_it_takes_a_name():
    problem = Problem()
    x, y = problem.array("x", 2, [3])
    solution = tdsolve.solve(problem).solution.copy()
    assert (solution.get(x), solution.setdefault(x, 9), solution.pop(x, None)) == (3, 3, 3)
    solution[y] = 4
    solution.update({x: 5})
    assert solution == {"x[0]": 5, "x[1]": 4}
    assert x in problem and x not in Problem()


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_grows_on_its_own(duplicate):
    problem = Problem()
    x = problem.variable("x", range(10))
    problem.add(x > 1)
    first, second = duplicate(problem), duplicate(problem)
    y = problem.variable("y", ["red"])
    z = first.variable("z", range(5))
    first.add(x < z)
    first.maximize(x)
    second.add(c.table([x], [7]))
    third = duplicate(first)
    third.add(x + z == 5)
    assert found(problem) == {(v, "red") for v in range(2, 10)} and "z" not in problem
    assert found(first) == {(2, 3), (2, 4), (3, 4)}
    assert (found(second), found(third)) == ({(7,)}, {(2, 3)})
    assert tdsolve.solve(problem).objective is None
    for other, stray in (first, y == "red"), (problem, x < z), (second, z > 0):
        with pytest.raises(InputError, match="different problems"):
            other.add(stray)


def test_a_pickled_problem_has_its_own_variables():
    problem = Problem()
    x = problem.variable("x", range(10))
    other, own = pickle.loads(pickle.dumps((copy.copy(problem), x)))
    other.add(own > 5, other["x"] < 8)
    assert (tdsolve.count(problem), tdsolve.count(other)) == (10, 2)
    with pytest.raises(InputError, match="different problems"):
        other.add(x > 5)

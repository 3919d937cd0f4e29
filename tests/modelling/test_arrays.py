"""Arrays compute what numpy does on their values, and stay the nested lists that they were."""

import copy
import json
import pickle
import random
import subprocess
import sys
from itertools import product

import numpy as np
import pandas as pd
import pytest

import tdsolve
from tdsolve import constraints as c

DATA = np.array([[3, 0, 2], [1, 5, 4]])


def declared(rng, **shapes):
    """Arrays of variables, a solution, and numpy's arrays with the same values."""
    problem, arrays, values, solution = tdsolve.Problem(), {}, {}, tdsolve.ByVariable()
    for name, shape in shapes.items():
        arrays[name] = problem.array(name, shape, range(-9, 10))
        values[name] = rng.integers(0, 2, shape) if name == "i" else rng.integers(-9, 10, shape)
        solution.update(zip(arrays[name].flatten(), values[name].ravel().tolist(), strict=True))
    return arrays, solution, values


FORMULAS = """
x[:, 1]; x[1, 2]; x[-1, ::-1]; x[..., None]; x[[1, 0, 1]]; x[DATA > 2]; x[np.int64(1)]; x[0][1:]
x <= 2; 2 > x; x == 0; x != y; x == y; x == v; x[0] < x[1]; x == [1, 0, 2]; [0, 1, 2] <= x
x == DATA; DATA != x; DATA >= x; x[0, 0] <= x; x > x[0, 0]; x[0, 0] < DATA; DATA * x[1, 1]
x + 1; 1 - x; x - y; x * y; x * v; x // 2; x % 3; x ** 2; -x; +x; abs(x); v + range(3)
x * DATA; DATA * x; DATA + x; DATA - v; x - DATA[:, :1]; x * [1, 2, 3]; x[0, 0] * x; x + v[0]
v[:, None] - v; x[:, 0] + y[:, 1]; 2 * x[:, 0]; x.T + y.T; x[0] + y[1, :]; y[1, :] + x[0]
x + y <= 1; 2 * x + 3 * y >= v; x * -1 + y - 1; -1 * x == -1 * y; x + y == x - y; v + v == x[0]
np.int64(2) * x < 3; v - (x + y); v[0] >= v + v; (2 * v) * DATA[0]; v + [1, 2, 3] > 0
(x + y).sum(); (2 * x).sum(axis=1); (x > 0) & (y > 0); (x > 0) | (DATA > 2); ~(x > 0) ^ (v[0] > 1)
x.sum(); x.sum(axis=0); x.sum(-1); t.sum(axis=(0, 2)); t.sum(axis=1, keepdims=True); sum(x)
x.min(); x.max(axis=0); x.prod(axis=1); (x > 0).any(axis=0); (x > -8).all(); (x > 0).sum(); i.any()
x.T; t.T; t.transpose(1, 0, 2); t.transpose((2, 0, 1)); x.reshape(3, -1)
x.reshape((6,)); t.ravel()
x.diagonal(); x.diagonal(2); x.T.diagonal(-1); x @ v; DATA @ v; v @ DATA.T
x.T @ y; v.dot([1, 0, 2])
[1, 2, 3] @ v; (DATA * x).sum(); x[:, :0].sum(axis=1); np.sum(x, axis=0) <= 1
np.max(x); np.dot(x, v)
array(DATA)[i[0]]; array(DATA)[1, i[1]]; array(DATA)[i[0], i[1]]; array(DATA)[i[0]][i[1]]; v[i]
array(DATA)[range(2), i]; x[:, i[0]]; x[i[0] * i[1], 2]; t[i[0], i[1], i[0]]; t[i, :, i[0]]
array(x) + y; 2 * array(x); array([v, x[0] - 1]); ~(array(DATA) > 2) | (x > 0); (DATA * x).cumsum()
"""


@pytest.mark.filterwarnings("error")
def test_formulas_have_the_values_that_numpy_gives():
    rng = np.random.default_rng(0)
    for _ in range(4):
        arrays, solution, values = declared(rng, x=(2, 3), y=(2, 3), v=3, t=(2, 3, 2), i=2)
        for formula in FORMULAS.replace("\n", ";").strip(";").split(";"):
            names = {"DATA": DATA, "np": np}
            expected = eval(formula, {**names, **values, "array": np.array})
            got = eval(formula, {**names, **arrays, "array": tdsolve.array})
            assert solution[got] == expected.tolist(), formula


def test_random_subscripts_select_what_numpy_does():
    rng, numbers = random.Random(0), np.arange(24).reshape(2, 3, 4)
    parts = [0, -1, 2, slice(None), slice(1, None), slice(None, None, -2), None, ..., [1, 0]]
    parts += [[[0], [1]], [True, False], np.array([0, 1, 1]), numbers[:, :, 0] % 8 == 0]
    refused = 0
    for _ in range(1500):
        key = tuple(rng.choices(parts, k=rng.randint(1, 4)))
        array, changed = tdsolve.array(numbers), numbers.copy()
        try:
            expected = numbers[key]
        except IndexError:
            refused += 1
            with pytest.raises((IndexError, tdsolve.InputError)):
                array[key]
        else:
            got = array[key]
            assert (got.tolist() if expected.ndim else got) == expected.tolist(), key
            array[key] = changed[key] = -1
            assert array.tolist() == changed.tolist(), key
    assert 100 < refused < 1000


def test_a_model_with_arrays_has_the_solutions_of_brute_force():
    problem = tdsolve.Problem()
    x, pick = problem.array("x", (2, 3), range(2)), problem.array("pick", 2, range(-1, 4))

    def rules(x, pick, costs):
        yield from (x.sum(axis=0) <= 1, x[:, 1] >= x[:, 0], x[0] + x[1] >= [0, 0, 1])
        yield from (costs[range(2), pick].sum() >= (DATA * x).sum(), x[0, pick[1]] == 0)

    problem.add(rules(x, pick, tdsolve.array(DATA)))
    expected = [
        (cells.tolist(), list(picks))
        for cells in np.array(list(product(range(2), repeat=6))).reshape(-1, 2, 3)
        for picks in product(range(3), repeat=2)
        if all(np.all(rule) for rule in rules(cells, np.array(picks), DATA))
    ]
    assert expected and sorted((s[x], s[pick]) for s in tdsolve.solutions(problem)) == expected


LIST_PROGRAMS = """
isinstance(x, list), isinstance(x[0], list), len(x), list(x), x[::-1], x[0][-1], [*reversed(v)]
v + v, x[0] + x[1], x + x, v + [1], [1] + v, v[1:] + v[:1], sum(x, []), v * 2, 2 * v, v * -1, v * 0
(v + v)[4], (v + v)[2:], len(x + x + x), (v + v) * 2, v * np.int64(2), v * True, (v + v) + [v[0]]
x == x, v == list(v), list(v) == v, v != v[:], x == [list(row) for row in x], v + v == 2 * v
bool(v == v[1:]), bool(v != []), bool(v == 0), bool(v != "a"), bool(v == tuple(v))
v == None, v == 1.5
bool(x == v), bool(v + v == v), bool(-1 * v == []), bool(v), bool(v[:0]), bool(v * 0), v == [1.5]
v[0] in v, x[0] in x, v in [0, "a", None, v], 0 in x, v.index(v[0])
x.index(x[0]), v[:1].count(v[0])
repr(x), str(v + v), json.dumps(x, default=str), json.dumps(v + v, default=str), list(zip(*x))
v.append(7), v.extend(x[0]), v.insert(0, None), v.pop(), v.reverse(), v.copy() + [1], v + v, v
v.__setitem__(slice(1), [1, 2]), v.__setitem__(-1, "a"), v.__delitem__(2), v, v.clear(), v
copy.copy(v) + v, copy.deepcopy(x) + x, pickle.loads(pickle.dumps((x, v + v)))
np.array(x).shape, np.shape(x + x), np.array(x)[:, 1].tolist(), np.transpose(x + x).tolist()
np.reshape(x, 6).tolist(), np.concatenate([v, v]).tolist(), np.multiply(DATA, x).tolist()
(DATA * x + DATA * x).tolist(), (2 * (DATA[0] * v)).tolist(), ((v + v) * DATA.ravel()).tolist()
np.sum(x + x, axis=0).shape, np.sum(x, axis=1, initial=5).tolist(), np.cumsum(v).tolist()
(v * pd.Series([1, 2, 3])).tolist(), pd.DataFrame(x).shape, pd.Series(v + v).tolist()
v.__setitem__(slice(None), [3, 1, 2]), sorted([v, [0], v[1:]]), v < [3, 2], v == [3, 1, 2], max(v)
"""


@pytest.mark.parametrize("program", LIST_PROGRAMS.strip().splitlines(), ids=lambda text: text[:20])
def test_a_program_on_nested_lists_gives_what_plain_lists_give(program):
    problem = tdsolve.Problem()
    x, v = problem.array("x", (2, 3), range(2)), problem.array("v", 3, range(2))
    names = {"np": np, "pd": pd, "json": json, "copy": copy, "pickle": pickle, "DATA": DATA}
    expected = eval(program, {**names, "x": x.tolist(), "v": v.tolist()})
    assert repr(eval(program, {**names, "x": x, "v": v})) == repr(expected)


def test_augmented_assignment_changes_a_list_in_place():
    problem = tdsolve.Problem()
    x = problem.array("x", (2, 2), range(2))
    a, b, p, q = x.flatten()
    plain = same = []
    plain += x[0]
    assert plain is same and plain == [a, b]
    row = same = x[0][:]
    row += (p,)
    row += iter([q])
    assert row is same and row == [a, b, p, q] and len(row <= 1) == 4
    row *= 2
    assert row is same and row == [a, b, p, q] * 2
    total = x[:, 0]
    total += x[:, 1]
    assert repr(total) == repr([a + b, p + q])


def test_what_could_have_either_meaning_is_refused_or_warned_of():
    problem = tdsolve.Problem()
    x = problem.array("x", (2, 3), range(2))
    solution = tdsolve.solve(problem).solution
    extended, changed = x[0][:], x[0] + x[1]
    extended += x[1]
    changed.reverse()
    for unclear in extended, changed, x[0] + [x[1][0]], x + x[0]:
        with pytest.raises(tdsolve.InputError, match=r"tdsolve\.array\(x\) \+ y"):
            unclear <= 1  # noqa: B015
    with pytest.raises(tdsolve.InputError, match="joins lists"):
        solution[x[0] + x[1]]
    with pytest.raises(AttributeError, match="joins lists"):
        (x + x).max()
    with pytest.warns(UserWarning, match="joins lists"):
        assert ((x + x) * DATA[0]).shape == (4, 3)
    assert len(solution[x[0] + [x[1][0]]]) == 4


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda x: x - [1, 2], r"shapes \(2, 3\) and \(2,\)"),
        (lambda x: x - [[1, 2, 3], [1]], "one length"),
        (lambda x: x - [1, [2], 3], "one length"),
        (lambda x: x * 1.5, "an integer"),
        (lambda x: x / 2, "//"),
        (lambda x: x.sum(axis=2), "no axis 2"),
        (lambda x: x.reshape(4, -1), "do not fill"),
        (lambda x: x @ x, "that fit"),
        (lambda x: x[x > 0], "cannot select"),
        (lambda x: 0 <= x <= 1, "no truth value"),
        (lambda x: bool(x[0] == x[1]), "no truth value"),
        (lambda x: bool(x[0, 0] < x), "no truth value"),
        (lambda x: x[1] in x, "no truth value"),
        (lambda x: tdsolve.array("x"), "Problem.array"),
        (lambda x: tdsolve.array({1: 2}), "no array"),
    ],
)
def test_mistakes(call, cause):
    with pytest.raises(tdsolve.InputError, match=cause):
        call(tdsolve.Problem().array("x", (2, 3), range(2)))


def test_holes_are_left_out_of_comparisons_and_sums():
    problem = tdsolve.Problem()
    x = problem.array("x", (3, 3), lambda i, j: None if i == j else range(3))
    problem.add(x <= 1, x.sum(axis=0) == 1, (row.sum() == 1 for row in x), x[0] != x.T[0])
    assert sorted(map(str, (s[x] for s in tdsolve.solutions(problem)))) == [
        "[[None, 0, 1], [1, None, 0], [0, 1, None]]",
        "[[None, 1, 0], [0, None, 1], [1, 0, None]]",
    ]


def test_logic_and_symbols():
    problem = tdsolve.Problem()
    shift, busy = problem.array("shift", 3, ["day off", "early"]), problem.variable("busy", [0, 1])
    problem.add(busy.implies(shift == "early"), (shift[:-1] == shift[1:]).implies(busy))
    problem.add(shift[:1].is_in(["early"]))
    rows = [(s[shift], s[busy], s[c.n_values(shift)]) for s in tdsolve.solutions(problem)]
    assert sorted(rows) == [(["early", "day off", "early"], 0, 2), (["early"] * 3, 1, 1)]
    solution = tdsolve.solve(problem).solution
    assert solution[{"first": shift[0]}] == {"first": "early"} and solution[shift[busy - busy]]
    with pytest.raises(tdsolve.InputError, match="only a solution"):
        tdsolve.marginals(problem)[busy + 1]


def test_the_model_is_no_worse_than_one_written_by_hand():
    problem = tdsolve.Problem()
    x, i = problem.array("x", 2000, range(2)), problem.array("i", 2, range(2))
    problem.add(np.eye(2000, dtype=int)[:2] @ x <= 1, tdsolve.array(DATA)[i[0]][i[1]] == x[0])
    assert sorted(map(len, problem._model.scopes())) == [1, 1, 3]
    assert problem._model.constraints[2].kind == "element" and "<matrix>" in problem.to_xcsp3()
    assert pickle.loads(pickle.dumps(x.sum()))._size == 3999


def test_numpy_is_not_imported():
    program = """
import sys, tdsolve
problem = tdsolve.Problem()
x = problem.array("x", (2, 2), range(3))
problem.add(x.T[:, 0] * [1, 2] == 2, tdsolve.array([1, 0, 0])[x[1]].sum() == 2)
assert tdsolve.solve(problem).solution[x] == [[2, 1], [0, 0]] and "numpy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)

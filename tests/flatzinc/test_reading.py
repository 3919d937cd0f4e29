"""FlatZinc files as models: their variables, their counts, and the errors in broken ones."""

import json
import pickle
import random
from collections import Counter
from itertools import product
from pathlib import Path

import pytest
from flatzinc_cases import random_flatzinc
from harness import brute_force

import tdsolve
from tdsolve import parameters
from tdsolve.errors import InputError, UnsupportedError
from tdsolve.formats import parse_model
from tdsolve.formats.xcsp.xcsp3.output import write_xcsp3
from tdsolve.model.domain import Domain

SAMPLE = (Path(__file__).parent.parent / "formats/samples/globals.fzn").read_text()
# x < 5 or y = 0. For most x, `slack` and the flags have several values.
LOOSE = """var 0..9: x :: output_var; var 0..2: y :: output_var;
var 0..9: slack :: var_is_introduced;
var bool: p :: var_is_introduced; var bool: q :: var_is_introduced;
constraint int_le(slack, x);
constraint int_lt_imp(x, 5, p); constraint int_eq_imp(y, 0, q);
constraint bool_clause([p, q], []);
solve satisfy;"""
LOOSE_SOLUTIONS = {(x, y) for x, y in product(range(10), range(3)) if x < 5 or y == 0}


@pytest.fixture
def load(tmp_path):
    def problem_of(text):
        (tmp_path / "m.fzn").write_text(text)
        return tdsolve.load(tmp_path / "m.fzn")

    return problem_of


def test_equal_variables_become_one_and_introduced_ones_come_last():
    model = parse_model(
        [
            """var bool: b :: var_is_introduced; var 0..5: n :: var_is_introduced;
            var 2..9: x; var 0..4: y; var 3..7: z :: output_var = y;
            constraint bool2int(b, n); constraint int_eq(x, y); constraint int_le_reif(x, 3, b);
            solve satisfy;"""
        ]
    )
    assert (model.names, model.domains) == (["z", "b"], [Domain([(3, 4)]), Domain([(0, 1)])])
    assert len(model.constraints) == 1 and model.annotations.introduced == range(1, 2)
    assert model.projection is None


def test_constraints_that_differ_only_in_variables_share_a_template():
    variables = "".join(f"var 0..5: x{i};" for i in range(50))
    calls = "".join(f"constraint int_lin_le([2,-1],[x{i},x{i + 1}],1);" for i in range(49))
    rows = parse_model([f"{variables}{calls}solve satisfy;"]).constraints
    assert (len(rows), len(rows.templates)) == (49, 1)


def test_variables_that_merging_repeats_in_a_constraint(load):
    problem = load(
        """var 0..5: x :: output_var; var 0..5: y;
        constraint int_lin_eq([1, 2], [x, y], 6); constraint int_eq(x, y); solve satisfy;"""
    )
    assert list(tdsolve.solutions(problem)) == [{"x": 2}]


def test_a_product_is_a_conjunction_only_on_zeros_and_ones(load):
    problem = load(
        """var 0..1: a; var 0..1: b; var 0..1: c; var 0..2: d; var 0..2: e;
        constraint int_times(a, b, c); constraint int_times(a, d, e); solve satisfy;"""
    )
    assert [each.kind for each in problem._model.constraints] == ["clause", "intension"]
    expected = [(a, b, a * b, d, a * d) for a, b, d in product((0, 1), (0, 1), (0, 1, 2))]
    assert sorted(tuple(s.values()) for s in tdsolve.solutions(problem)) == expected


def test_overflow_is_found_in_a_later_use_of_a_shape():
    text = """var 0..9: a; var 0..9: b; var 0..0xfffffffffffffff: c; var 0..0xfffffffffffffff: d;
    constraint int_times(a, a, b);
    constraint int_times(c, c, d); solve satisfy;"""
    with pytest.raises(InputError, match=r"line 3: .*64 bits"):
        parse_model([text])


def test_output_arrays_keep_their_shape_with_constants_and_repeats(load):
    problem = load(
        """var 1..2: a; array [1..4] of var int: g :: output_array([1..2, 0..1]) = [a, 7, a, a];
        array [1..0] of var int: none :: output_array([1..0]) = []; solve maximize a;"""
    )
    found = tdsolve.solve(problem).solution
    assert found == {"g[0][0]": 2, "g[0][1]": 7, "g[1][0]": 2, "g[1][1]": 2}
    assert tdsolve.count(problem) == 2


def test_introduced_variables_multiply_no_count_and_repeat_no_solution(load):
    problem = load(LOOSE)
    assert tdsolve.count(problem) == len(LOOSE_SOLUTIONS)
    assert sorted((s["x"], s["y"]) for s in tdsolve.solutions(problem)) == sorted(LOOSE_SOLUTIONS)
    problem.variable("more", range(3))
    assert tdsolve.count(pickle.loads(pickle.dumps(problem))) == 3 * len(LOOSE_SOLUTIONS)


@pytest.mark.parametrize("listed", [0.01, 64])
def test_introduced_variables_bias_no_sample(load, monkeypatch, listed):
    monkeypatch.setattr(parameters, "SAMPLE_LISTED_PER_DRAW", listed)
    drawn = Counter((s["x"], s["y"]) for s in tdsolve.sample(load(LOOSE), 4000))
    assert set(drawn) == LOOSE_SOLUTIONS and 150 < min(drawn.values()) <= max(drawn.values()) < 250


@pytest.mark.parametrize("seed", range(40))
def test_a_count_with_any_variables_introduced(load, seed):
    rng = random.Random(seed)
    lines = random_flatzinc(rng).splitlines()
    marked = [rng.choice([x, x.replace("output_var", "var_is_introduced")]) for x in lines]
    whole = parse_model(["\n".join(lines)])
    shown = [i for i, line in enumerate(marked) if "output_var" in line]
    expected = {tuple(solution[i] for i in shown) for solution in brute_force(whole)}
    assert tdsolve.count(load("\n".join(marked))) == len(expected)
    assert brute_force(parse_model([write_xcsp3(whole)])) == brute_force(whole)


@pytest.mark.parametrize(
    ("constraints", "low", "high"),
    [
        ("int_lin_eq([2, -3, 1], [z, x, y], 0)", -5, 4),
        ("int_lin_le([-2], [z], 7); constraint int_lt(z, x)", -3, 2),
        ("int_times(x, y, z)", -8, 12),
        ("int_abs(z, y)", -4, 4),
        ("int_times(z, z, 49)", -49, 49),
        ("array_int_maximum(z, [x, y])", 0, 4),
        ("array_int_element(x, [7, 90, -1], z)", -1, 90),
        ("array_var_int_element(z, [x, y], 1)", 1, 2),
        ("tdsolve_nvalue([x, y], z)", 0, 2),
        ("int_plus(x, 3000000000, z)", 2999999998, 3000000003),
    ],
)
def test_the_bounds_of_a_var_int(constraints, low, high):
    text = f"var int: z; var -2..3: x; var 0..4: y; constraint {constraints}; solve satisfy;"
    assert parse_model([text]).domains[0] == Domain.between(low, high)


def test_bounds_pass_along_a_chain_in_any_order():
    variables = "".join(f"var int: x{i};" for i in range(1, 40))
    calls = "".join(f"constraint int_plus(x{i - 1}, 2, x{i});" for i in range(39, 0, -1))
    model = parse_model([f"var 0..1: x0;{variables}{calls}solve satisfy;"])
    assert model.domains[-1] == Domain.between(78, 79)


def test_an_assumed_bound_is_reported(load):
    with pytest.warns(UserWarning, match="no bounds follow for x, .* 5000000000..6073741824"):
        problem = load("var int: x; constraint int_le(5000000000, x); solve minimize x;")
    assert tdsolve.solve(problem).objective == 5_000_000_000


@pytest.mark.parametrize(
    ("item", "kind", "cause"),
    [
        ("var float: f;", UnsupportedError, "the float variable f"),
        ("var 0.5..1.0: f;", UnsupportedError, "the float variable f"),
        ("constraint float_le(1.0, 2.0);", UnsupportedError, "the float constraint float_le"),
        ("constraint int_le(x, 1);constraint int_le(x, 1.0);", UnsupportedError, "a float"),
        ("var set of 1..3: s;", UnsupportedError, "the set variable s: compile with"),
        (
            "constraint gecode_x(x); constraint y(x);",
            UnsupportedError,
            "gecode_x.*; the predicate y",
        ),
        ("constraint int_le(x);", InputError, "int_le takes 2 argument"),
        ("constraint int_le(x, y);", InputError, "y is not declared"),
        ("constraint bool_not(x, true);", InputError, "bool_not: an argument is no Boolean"),
        ("constraint int_lin_le([1, 2], [x], 0);", InputError, "2 coefficients for 1"),
        ("constraint int_le(x, 9999999999999999999);", InputError, "outside -2\\^61"),
        ("var 0..0xfffffffffffffff: y; constraint int_times(y, y, y);", InputError, "64 bits"),
        *[
            (f"var 0..0xfffffffffffffff: y; var 0..9: z; var bool: b; {row}", InputError, "64 bits")
            for row in [
                "constraint int_lin_le([16, 1], [y, z], 5);",
                "constraint int_lin_eq_reif([16, 1], [y, z], 5, b);",
                "constraint int_lin_ne([1, 1, 0xfffffffffffffff], [y, z, 64], 5);",
            ]
        ],
        ("var 1..2: x;", InputError, "x is declared twice"),
        ("array [1..2] of int: a = [1];", InputError, "needs 2 items"),
        ("constraint int_le(x 2);", InputError, "expected ',' or '\\)', not '2'"),
        ("solve satisfy; solve satisfy;", InputError, "a second solve item"),
    ],
)
def test_a_broken_item_is_named_with_its_line(item, kind, cause):
    with pytest.raises(kind, match=f"line 2: .*{cause}"):
        parse_model([f"var 1..3: x;\n{item}\nsolve satisfy;"])


def test_a_file_that_is_cut_short_anywhere_is_refused():
    for length in range(120, len(SAMPLE) - 2, 7):
        with pytest.raises(InputError):
            parse_model([SAMPLE[:length]])


@pytest.mark.parametrize("start", ["", "int: n = 3;\n"])
def test_a_minizinc_model_is_told_from_flatzinc(start):
    with pytest.raises(InputError, match="this is a MiniZinc model"):
        parse_model([start + 'include "globals.mzn";\nvar 1..3: x;\nsolve satisfy;'])


@pytest.mark.parametrize(
    "untidy",
    [
        SAMPLE.replace("\n", "\r\n").encode(),
        SAMPLE.replace("\n", "\r").encode("utf-8-sig"),
        f"% caf\xe9\n\n\n{SAMPLE}\n\n\x1a".encode("latin-1"),
        SAMPLE.replace(" ", " \t\xa0").replace("\n", " \n\n  ").encode("utf-16"),
        SAMPLE.replace(", ", ",").replace(" :: ", "::").replace(";\n", ";").encode(),
        ("/* a\nheader */" + SAMPLE.replace("..", " .. ").replace("(", " ( ")).encode(),
    ],
    ids=range(6),
)
def test_an_untidy_copy_reads_as_the_clean_file(cli, tmp_path, untidy):
    (tmp_path / "clean").write_text(SAMPLE)
    (tmp_path / "untidy").write_bytes(untidy)
    clean = cli("flatzinc", tmp_path / "clean")
    assert "cost = " in clean[1] and cli("flatzinc", tmp_path / "untidy") == clean


def test_the_other_commands_take_flatzinc(cli, tmp_path):
    file, answer = tmp_path / "m.fzn", tmp_path / "answer"
    file.write_text(LOOSE)
    assert cli("count", file)[1] == "20\n"
    assert "c solutions 20\n" in cli("solve", "--all", file)[1]
    assert "slack" not in cli("sample", "--pretty", file)[1]
    assert json.loads(cli("info", "--json", file)[1])["width"] == 1
    file.write_text(SAMPLE)
    for command in "solve", "decompose", "sample":
        answer.write_text(cli(command, file, "--workers", 1)[1])
        assert cli("check", file, answer)[1].startswith("valid")

"""Search annotations decide the order of solutions, and change no answer."""

import random
from itertools import product

import pytest
from flatzinc_cases import random_search
from harness import brute_force
from random_models import random_model

from tdsolve.api.run import Run
from tdsolve.formats import parse_model
from tdsolve.solving.options import Options

DOMAINS = {
    "a": "{3, 4, 5}",
    "b": "{2, 6}",
    "c": "{4, 5, 6, 7}",
    "d": "{0, 1, 5}",
    "e": "{3, 9, 10}",
}


def first_solution(text, **settings):
    run = Run(parse_model([text]), Options(**settings))
    run.solve()
    return run.best()[0]


@pytest.mark.parametrize("method", ["auto", "lcg"])
@pytest.mark.parametrize(
    ("selector", "chosen"),
    [
        ("input_order", "a"),
        ("first_fail", "b"),
        ("anti_first_fail", "c"),
        ("smallest", "d"),
        ("largest", "e"),
        ("occurrence", "d"),
        ("most_constrained", "b"),
        ("max_regret", "e"),
        ("dom_w_deg", "b"),
    ],
)
def test_the_variable_that_is_chosen_first(selector, chosen, method):
    """Only one variable may have its greatest value, so the first to be chosen gets it."""
    greatest = {name: max(eval(values)) for name, values in DOMAINS.items()}
    lines = [f"var {values}: {name};" for name, values in DOMAINS.items()]
    lines += [
        f"var bool: p{x}; constraint int_eq_reif({x}, {v}, p{x});" for x, v in greatest.items()
    ]
    lines.append("constraint int_lin_le([1, 1, 1, 1, 1], [pa, pb, pc, pd, pe], 1);")
    lines.append("var 0..9: f; constraint int_le(d, f);")
    lines.append(f"solve :: int_search([a, b, c, d, e], {selector}, indomain_max) satisfy;")
    found = dict(zip("abcdef", first_solution("\n".join(lines), method=method), strict=False))
    assert [name for name in DOMAINS if found[name] == greatest[name]] == [chosen]


@pytest.mark.parametrize(
    ("selector", "with_holes", "in_interval"),
    [
        ("indomain_min", 0, -10),
        ("indomain_max", 20, 100_000),
        ("indomain_middle", 12, 49_995),
        ("indomain_median", 2, 49_995),
        ("indomain_split", 0, -10),
        ("indomain_reverse_split", 20, 100_000),
        ("outdomain_min", 20, 100_000),
        ("outdomain_max", 0, -10),
    ],
)
def test_the_value_that_is_tried_first(selector, with_holes, in_interval):
    text = "var {0, 1, 2, 3, 12, 20}: x; var -10..100000: y;"
    text += f"solve :: int_search([x, y], input_order, {selector}, complete) satisfy;"
    assert first_solution(text) == [with_holes, in_interval]


def test_random_values_follow_the_seed():
    text = "var 1..100000: x; solve :: int_search([x], input_order, indomain_random) satisfy;"
    found = [first_solution(text, seed=seed)[0] for seed in (1, 1, 2, 3)]
    assert found[0] == found[1] and len(set(found)) == 3


def test_solutions_are_listed_in_the_order_of_the_phases_unless_search_is_free(cli, tmp_path):
    (tmp_path / "m.fzn").write_text(
        """var 1..3: x :: output_var; var 1..3: y :: output_var; constraint int_ne(x, y);
        solve :: seq_search([int_search([y], input_order, indomain_max, complete),
            int_search([x], input_order, indomain_min, complete)]) satisfy;"""
    )
    pairs = [(x, y) for y, x in product((3, 2, 1), (1, 2, 3)) if x != y]
    expected = "".join(f"x = {x};\ny = {y};\n----------\n" for x, y in pairs) + "==========\n"
    assert cli("flatzinc", "-a", tmp_path / "m.fzn")[1] == expected
    assert 'method="annotated"' in cli("flatzinc", "-s", tmp_path / "m.fzn")[1]
    assert 'method="annotated"' not in cli("flatzinc", "-s", "-f", tmp_path / "m.fzn")[1]


def test_an_unknown_annotation_is_reported():
    text = (
        "var 1..3: x; solve :: lns(x) :: restart_luby(9) :: int_search([x], odd, indomain) satisfy;"
    )
    with pytest.warns(UserWarning, match="annotation.s. lns, odd$"):
        assert first_solution(text) == [1]


@pytest.mark.parametrize("seed", range(30))
def test_any_phases_give_the_answers_of_brute_force(seed):
    rng = random.Random(seed)
    model = random_model(rng, most_tuples=200)
    model.annotations = random_search(rng, model)
    expected, run = brute_force(model), Run(model, Options("lcg"))
    assert sorted(map(tuple, Run(model, Options()).solutions())) == sorted(map(tuple, expected))
    run.solve()
    assert (run.status() == "UNSATISFIABLE") == (not expected)
    if expected and model.objective:
        pick = max if model.objective.maximize else min
        assert run.best()[1] == pick(map(model.objective.value, expected))

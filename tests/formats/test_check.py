"""Solutions written, and `check` on them."""

import json

import pytest
from enumeration import instance

from tdsolve.formats import parse_model
from tdsolve.formats.solutions import InstantiationWriter

TEXT = instance(
    '<intension id="less">lt(h[0],h[2])</intension><intension>ne(s,red)</intension>',
    '<var id="s" type="symbolic">red blue</var><array id="h" size="[3]">'
    '<domain for="h[0] h[2]">0..5</domain></array><var id="free">1 2</var>',
    '<objectives><minimize type="sum">h[]</minimize></objectives>',
)
MODEL = parse_model([TEXT])


def answer(values, names="s h[] free", attributes=""):
    return (
        f"<instantiation{attributes}><list>{names}</list><values>{values}</values></instantiation>"
    )


@pytest.fixture
def check(cli, tmp_path):
    def run(text):
        (tmp_path / "in.xml").write_text(TEXT)
        (tmp_path / "answer").write_text(text)
        return cli("check", tmp_path / "in.xml", tmp_path / "answer")

    return run


def test_format():
    assert InstantiationWriter(MODEL, [3]).format([1, 2, 3, 1], cost=5) == (
        '<instantiation type="solution" cost="5"> <list> s h[] free </list> '
        "<values> blue 2 * 3 * </values> </instantiation>"
    )


@pytest.mark.parametrize(
    "text",
    [
        InstantiationWriter(MODEL).format([1, 2, 3, 1], cost=5, optimal=True),
        '<?xml version="1.0"?>\n' + answer("2 3 blue", "h[] s"),
        "c hello\no 7\no 5 0.3\ns SATISFIABLE\nv " + answer("blue 2 * 3 *").replace("<v", "\nv <v"),
        "s SATISFIABLE\nv blue 2 3 1\n",
        json.dumps({"solution": {"s": "blue", "h[0]": 2, "h[2]": 3}, "objective": 5}),
    ],
)
def test_valid(check, text):
    assert check(text) == (0, "valid: the solution satisfies all constraints, at cost 5\n", "")


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (answer("blue 3 * 2 1"), "intension less (line 3) is violated by h[0] = 3, h[2] = 2"),
        (answer("red 2 * 3 1"), "violated by s = red"),
        (answer("1 2 * 3 1"), "s = 1 is outside its domain"),
        (answer("blue 2 * 9 1"), "h[2] = 9 is outside its domain"),
        (answer("blue * * 3 1"), "h[0] has no value"),
        (answer("blue 2 * 3 1", attributes=' cost="4"'), "cost is 4, but the objective is 5"),
        ("o 4\nv " + answer("blue 2 * 3 1"), "cost is 4"),
        (f"v {answer('blue 2 * 3 1')}\nv {answer('blue 3 * 3 1')}", "solution 2: intension less"),
    ],
)
def test_invalid(check, text, fault):
    code, out, _ = check(text)
    assert code == 1
    assert out.startswith("invalid: ")
    assert fault in out


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("s UNSATISFIABLE\n", "no solution"),
        ('{"solution": null}', "no solution"),
        ('{"solution": {"s": 1.5}}', "neither"),
        ('{"solution"', "invalid JSON"),
        (answer("blue 2"), "4 variables and 2 values"),
        (answer("1", "other"), "no variable 'other'"),
        (answer("1 2", "free free"), "two values"),
    ],
)
def test_unusable(check, text, cause):
    code, out, err = check(text)
    assert (code, out) == (2, "")
    assert cause in err
    assert "answer" in err

"""Symbolic values are any text, in every form that a problem or a solution takes."""

import json
import pickle
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import tdsolve
from tdsolve import constraints as c

TEXTS = [
    *["Deep Blue", "Deep_Blue", "Deep  Blue", "4x4", "12", "-1", "1..3", "", " ", "*", "."],
    *["R&D <b>", 'it\'s "so"', "a,b)", "x", "x[]", "x[0]", "last", "%0", "set!", "C++", "C#"],
    *["two\nlines\r\t", "bell\a", "\ud800", "é é", "e\u0301", "é", "e\u0301 !", "日本 車", "🚗"],
]


def pinned():
    """A problem with one solution, which has every text as a value, and that solution."""
    problem = tdsolve.Problem()
    x = problem.array("x", len(TEXTS), TEXTS)
    last = problem.variable("last", ["Deep Blue", "red"])
    problem.add(cell == text for cell, text in zip(x, TEXTS, strict=True))
    problem.add(c.table([x[0], last], [("Deep Blue", "Deep Blue"), ("4x4", "red")]))
    return problem, {cell.name: text for cell, text in zip(x, TEXTS, strict=True)} | {
        "last": "Deep Blue"
    }


@pytest.fixture
def file(tmp_path):
    pinned()[0].write(tmp_path / "texts.xml")
    return tmp_path / "texts.xml"


def test_they_survive_writing_and_pickling(file):
    problem, expected = pinned()
    loaded = tdsolve.load(file)
    for each in problem, loaded, pickle.loads(pickle.dumps(loaded)):
        assert list(tdsolve.solutions(each)) == [expected]
        assert each["x[0]"].domain == TEXTS
        assert each.to_xcsp3() == problem.to_xcsp3()


def test_another_solver_sees_identifiers_and_the_same_problem(file):
    root = ElementTree.parse(file).getroot()
    words = root.find("variables/array").text.split()
    assert len(set(words)) == len(TEXTS) and all(word.isidentifier() for word in words)
    assert not {"x", "last", "set"} & set(words)
    file.write_text(re.sub(" note='.*'", "", file.read_text("utf-8")), "utf-8")
    assert tdsolve.count(tdsolve.load(file)) == 1


def test_a_stored_file_keeps_its_meaning():
    problem = tdsolve.load(Path(__file__).with_name("samples") / "symbols.xml")
    assert problem["paint"].domain == ["Deep Blue", "4x4", "12", "R&D <'x'>", "paint"]
    assert list(tdsolve.solutions(problem)) == [{"paint": "12", "drive": "4x4"}]


def test_plain_identifiers_need_no_note():
    problem = tdsolve.Problem()
    a = problem.variable("a", ["a", "dark-blue", "vért"])
    problem.add(a != "vért", c.table([a], ["a", "vért"]))
    assert "  <variables>\n" in problem.to_xcsp3() and "> a dark-blue vért <" in problem.to_xcsp3()


@pytest.mark.parametrize("command", ["solve", "solve --json", "sample", "sample --json"])
def test_answers_pass_the_check(command, file, cli):
    output = cli(*command.split(), file)[1]
    answer = file.with_name("answer.txt")
    answer.write_text(output, "utf-8")
    assert cli("check", file, answer)[1].startswith("valid")
    if "--json" in command:
        report = json.loads(output)
        assert (report.get("solution") or report["samples"][0]) == pinned()[1]
        answer.write_text(output.replace('"4x4"', '"12"'), "utf-8")
    else:
        answer.write_text(output.replace("s_4x4", "s_12"), "utf-8")
    assert "is violated by x[3] = 12" in cli("check", file, answer)[1]


def test_v_lines_keep_the_identifiers_of_their_file(file, cli):
    file.write_text(file.read_text("utf-8").replace("s_4x4", "awd"), "utf-8")
    assert " awd " in cli("solve", file)[1]
    assert " awd " in tdsolve.load(file).to_xcsp3()


def test_lines_for_people_quote_what_could_be_misread(file, cli):
    assert 'last = "Deep Blue"\n' in cli("solve", file, "--pretty")[1]
    assert 'last "Deep Blue":1 red:0\n' in cli("count", file, "--marginals")[1]
    lines = cli("filter", file)[1].splitlines()
    assert {"x[3]: 4x4", 'x[7]: ""', r'x[22]: "two\nlines\r\t"'} <= set(lines)
    assert cli("convert", file, file.with_suffix(".cnf"))[0] == 0
    assert cli("count", file.with_suffix(".cnf"))[0] == 0


def test_a_loaded_problem_may_gain_a_name_or_a_value_that_its_file_used(file):
    problem = tdsolve.load(file)
    problem.add(problem.variable("s_4x4", ["s_12", "12"]) != "12")
    problem.write(file)
    assert list(tdsolve.solutions(tdsolve.load(file))) == [pinned()[1] | {"s_4x4": "s_12"}]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [('"4x4"', "4", "must map"), ('"4x4"', '"4', "must map"), ('"4x4"', '"12"', "one value")],
)
def test_a_damaged_note_is_refused(old, new, cause, file):
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(tdsolve.InputError, match=cause) as caught:
        tdsolve.load(file)
    assert caught.value.line == 2


def test_a_star_in_a_table_is_never_ambiguous():
    problem, _ = pinned()
    c.table([problem["last"]], ["*"])
    with pytest.raises(tdsolve.InputError, match="also a value"):
        c.table([problem["x[0]"]], ["*"])

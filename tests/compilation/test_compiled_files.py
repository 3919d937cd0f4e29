"""`.tdc` and `.nnf` files, and the commands that take a compiled file."""

import json
import random
import subprocess
import sys
from array import array
from decimal import Decimal
from itertools import product
from math import prod
from pathlib import Path

import pytest
from compiled_questions import compiled_from
from harness import brute_force
from random_models import model_on
from regimes import REGIMES

import tdsolve
from tdsolve import CompiledProblem, InputError
from tdsolve.formats.tdc import sealed, unsealed
from tdsolve.model.domain import BOOLEAN

CAR = Path(__file__).parents[2] / "instances" / "car.xml"
STORED = Path(__file__).with_name("stored")


@pytest.fixture(scope="module")
def car_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("compiled") / "car.tdc"
    tdsolve.compile(tdsolve.load(CAR)).save(path)
    return path


def test_files_of_version_1_still_open():
    """These files were written once, and are never to be written again."""
    car = CompiledProblem.load(STORED / "car-v1.tdc")
    assert car.count() == 623 and car.count({"towbar": 1}) == 120
    assert car.values({"trim": "base"})["paint"] == ["Arctic White", "Deep Blue"]
    assert car.best({"drive": "4x4", "price[4]": 650}).objective == 28_450
    menu = CompiledProblem.load(STORED / "menu-v1.tdc")  # it has auxiliaries, and decimals
    assert menu.best().objective == Decimal("4.75")


@pytest.mark.parametrize("name", ["odd.tdc", "odd.tdc.gz"])
def test_any_text_survives(name, tmp_path):
    texts = ["Deep Blue", "4x4", "12", "", 'a"b\\', "line\nbreak\0", "é", "e\u0301", "\ud800", "🚗"]
    problem = tdsolve.Problem()
    problem.add(problem.variable("x", texts) != "12")
    problem._model.names[0] = odd = "a name,\n<&> \udfff"
    tdsolve.compile(problem).save(tmp_path / name)
    compiled = CompiledProblem.load(tmp_path / name)
    assert compiled.values() == {odd: [text for text in texts if text != "12"]}
    assert [compiled.count({odd: text}) for text in texts] == [text != "12" for text in texts]


def refusal(content, path):
    path.write_bytes(content)
    with pytest.raises(InputError) as caught:
        CompiledProblem.load(path)
    assert caught.value.file == str(path)
    return caught.value.cause


def test_a_cut_damaged_or_newer_file_is_refused(car_file, tmp_path):
    content, path = car_file.read_bytes(), tmp_path / "bad.tdc"
    for size in [*range(1, 40), len(content) // 2, len(content) - 1]:
        assert "cut short" in refusal(content[:size], path)
    for place in [12, *range(24, len(content), 37)]:
        flipped = content[:place] + bytes([content[place] ^ 4]) + content[place + 1 :]
        assert "checksum" in refusal(flipped, path)
    assert "checksum" in refusal(content + b"\n", path)
    assert "has version 2" in refusal(content[:8] + b"\2" + content[9:], path)
    assert "no compiled problem" in refusal(b"", path)
    assert "no compiled problem" in refusal(CAR.read_bytes(), path)


def handmade(nodes, ranges=(0, 0, 1, 1, 0, 1, 1, 1)):
    """By the manual: the leaves 2 and 3 are x = 0 and x = 1, and 4 and 5 any y and y = 1."""
    first_item = [sum(map(len, nodes[:i])) for i in range(len(nodes) + 1)]
    arrays = [
        array("i", [2, 4, 6]),
        array("i", [0, 0, 0, 2, 4, 6, 8]),
        array("q", ranges),
        array("i", first_item),
        array("i", [item for node in nodes for item in node]),
    ]
    description = {"names": ["x", "y"], "domains": [[[0, 1]]], "domain_of": [0, 0], "spellings": {}}
    description |= {field: [] for field in ("symbols", "symbolic", "arrays", "objectives")}
    description |= {"method": "btd", "root": 5 + len(nodes), "lengths": list(map(len, arrays))}
    return sealed(json.dumps(description).encode(), b"".join(map(bytes, arrays)))


def test_a_file_made_by_the_manual(tmp_path):
    (tmp_path / "own.tdc").write_bytes(handmade([[1, 2, 4, 3, 5]]))
    found = CompiledProblem.load(tmp_path / "own.tdc").solutions()
    assert {(s["x"], s["y"]) for s in found} == {(0, 0), (0, 1), (1, 1)}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (handmade([[1, 2, 4, 2, 5]]), "share a value"),
        (handmade([[1, 2, 4, 3, 1]]), "differ in their variables"),
        (handmade([[1, 2, 4, 5, 3]]), "differ in their variables"),
        (handmade([[0, 2, 3]]), "each variable once"),
        (handmade([[0, 2, 1]]), "each variable once"),
        (handmade([[0, 2, 4], [0, 6, 6]]), "one twice"),
        (handmade([[0, 2, 6]]), "after its children"),
        (handmade([[2, 2, 4]]), "no known kind"),
        (handmade([[0, 2, 4]], [0, 0, 1, 1, 0, 2, 1, 1]), "not declared"),
        (handmade([[0, 2, 4]], [0, 0, 1, 1, 1, 0, 1, 1]), "out of order"),
        (sealed(b"[" * 100_000, unsealed(handmade([]))[1]), "not JSON"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_a_right_checksum_is_not_enough(content, cause, tmp_path):
    assert cause in refusal(content, tmp_path / "bad.tdc")


def test_loading_needs_no_solver(car_file):
    program = (
        f"import sys, tdsolve; car = tdsolve.CompiledProblem.load({str(car_file)!r});"
        "car.values({'towbar': 1});"
        "assert not {'tdsolve.rewrite', 'tdsolve.consistency', 'numpy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


# .nnf


def nnf_count(text, assumed):
    """Counts as a reader does that trusts the file to be a smooth d-DNNF, and checks its form."""
    header, *lines = [line.split() for line in text.splitlines()]
    counts, scopes, arcs = [], [], 0
    for kind, *words in lines:
        numbers = list(map(int, words))
        if kind == "L":
            counts.append(int(-numbers[0] not in assumed))
            scopes.append({abs(numbers[0])})
            continue
        size, *children = numbers[kind == "O" :]
        scope, arcs = set().union(*[scopes[i] for i in children]), arcs + size
        assert size == len(children)
        assert kind == "A" or all(scopes[i] == scope for i in children)
        assert kind == "O" or sum(len(scopes[i]) for i in children) == len(scope)
        counts.append((prod if kind == "A" else sum)(counts[i] for i in children))
        scopes.append(scope)
    assert header[:3] == ["nnf", str(len(lines)), str(arcs)]
    assert lines == [["O", "0", "0"]] or scopes[-1] == set(range(1, int(header[3]) + 1))
    return counts[-1]


@pytest.mark.parametrize("method", ["btd", "sat"])
def test_nnf_has_just_the_solutions(method, tmp_path, monkeypatch):
    for name in "no tables", "chains", "counting search":  # so that there are auxiliaries
        REGIMES[name](monkeypatch)
    for seed in range(15):
        model = model_on(random.Random(seed), [BOOLEAN] * 5)
        compiled_from(model, method).save(tmp_path / "model.nnf")
        text, solutions = (tmp_path / "model.nnf").read_text(), brute_force(model)
        assert nnf_count(text, ()) == len(solutions)
        for values in product(range(2), repeat=5):
            literals = {x if value else -x for x, value in enumerate(values, 1)}
            assert nnf_count(text, literals) == (values in solutions)


# Commands


@pytest.mark.parametrize(
    "arguments",
    [
        ["count"],
        ["count", "--marginals", "--given", "paint=Deep Blue", "--given", "wheels=16..17"],
        ["count", "--given", "engine=electric", "--given", "gearbox=manual"],
        ["solve", "--given", "drive=4x4"],
        ["solve", "--pretty", "--given", "paint=Racing Red"],
        ["solve", "--all", "--given", "towbar=1", "--given", "trim=base"],
        ["solve", "--given", "roof=plain", "--given", "engine=electric", "--given", "trim=base"],
    ],
    ids=" ".join,
)
def test_a_command_prints_the_same_as_on_the_instance(arguments, car_file, cli):
    def answer(path):
        code, output, errors = cli(*arguments, path, "--workers", 1)
        assert (code, errors) == (0, "")
        kept = "c conflict", "c cost", "c solutions"
        lines = output.splitlines()
        return sorted(s for s in lines if s.startswith(kept) or not s.startswith(("c ", "o ")))

    assert answer(car_file) == answer(CAR)


def test_compile_info_and_sample(tmp_path, cli):
    path, answers = tmp_path / "car.tdc", tmp_path / "samples.txt"
    made = json.loads(cli("compile", CAR, "-o", path, "--json")[1])
    facts = json.loads(cli("info", path, "--json")[1])
    assert facts.items() < made.items() and (facts["solutions"], facts["variables"]) == (623, 18)
    answers.write_text(cli("sample", path, "-n", 4, "--given", "drive=4x4")[1])
    assert answers.read_text().count(" s_4x4 ") == 4 and cli("check", CAR, answers)[0] == 0


def test_a_compiled_file_may_come_through_a_pipe(car_file):
    command = [sys.executable, "-m", "tdsolve", "count", "-"]
    assert subprocess.check_output(command, input=car_file.read_bytes()) == b"623\n"


def test_commands_refuse_what_they_cannot_do(car_file, tmp_path, cli):
    out = tmp_path / "out.nnf"
    out.write_text("kept")
    for arguments, cause in [
        (["compile", CAR, "-o", out], "trim has other values"),
        (["compile", CAR, "-o", out.with_suffix(".tdc"), "--time-limit", 1e-6], "time limit"),
        (["compile", out, "-o", out], "it is also the input"),
        (["compile", car_file, "-o", out], "this is a compiled problem"),
        (["explain", car_file], "this is a compiled problem"),
        (["count", CAR, "--td", car_file], "this is a compiled problem"),
        (["count", car_file, "--method", "tc"], "--method does not apply"),
        (["count", car_file, "--project", "trim"], "cannot be projected"),
        (["count", car_file, "--project", "trim", "--marginals"], "cannot be projected"),
        (["solve", car_file, "--project", "trim"], "cannot be projected"),
        (["count", car_file, "--given", "trim=gold"], "trim has no value"),
    ]:
        code, output, errors = cli(*arguments)
        assert (code, output) == (2, "") and cause in errors and errors.count("\n") == 1
    assert list(tmp_path.iterdir()) == [out] and out.read_text() == "kept"

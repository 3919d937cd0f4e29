import json
import random
from dataclasses import replace

import pytest
from enumeration import instance
from harness import brute_force
from random_models import MAKERS, Source, random_model

import tdsolve
from tdsolve import parameters
from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve._native.pausing import to_the_end
from tdsolve.api.explain import MusFinder
from tdsolve.model.terms import Var
from tdsolve.sat.selectors import SelectorFormula
from tdsolve.solving.options import Options


def overconstrained(seed):
    """Each new constraint has a solution alone, so that conflicts take several."""
    rng = random.Random(seed)
    model = random_model(rng, objective=False, most_tuples=200)
    everything = brute_force(replace(model, constraints=[]))
    scope = [Var(x) for x in range(len(model.domains))]
    while brute_force(model):
        constraint = rng.choice(list(MAKERS.values()))(Source(rng, tuple(rng.sample(scope, 3))))
        if any(map(constraint.holds, everything)):
            model.add(constraint)
    return model


def solvable(model, places):
    return bool(brute_force(replace(model, constraints=[model.constraints[p] for p in places])))


@pytest.mark.parametrize("memory", [None, 1], ids=["sat", "search"])
def test_explanations_are_minimal(memory):
    sizes = set()
    for seed in range(20):
        model = overconstrained(seed)
        finder = MusFinder(model, Options(memory_limit=memory), Deadline())
        finder.run()
        found = finder.explanation()
        places = {member.number for member in found.constraints}
        assert (found.status, found.minimal) == ("UNSATISFIABLE", True)
        assert not solvable(model, places), model
        assert all(solvable(model, places - {place}) for place in places), model
        sizes.add(len(places))
    assert max(sizes) >= 3


def test_a_constraint_that_is_switched_off_binds_nothing(monkeypatch):
    monkeypatch.setattr(parameters, "SAT_SMALL_FORMULA", 0)
    for seed in range(20):
        model, rng = overconstrained(seed), random.Random(seed)
        formula = SelectorFormula(model, 1 << 30, 0, Deadline())
        everything = range(len(model.constraints))
        for count in len(everything), 1, *rng.choices(everything, k=3):
            places = rng.sample(everything, count)
            assert (to_the_end(formula.refute(places)) is None) == solvable(model, places), model


CYCLE = """
<intension id="first"> lt(x[0],x[1]) </intension>
<allDifferent> x[] </allDifferent>
<intension> lt(x[1],x[0]) </intension>
"""


def test_the_command_names_constraints_and_lines(cli, tmp_path):
    path = tmp_path / "cycle.xml"
    path.write_text(instance(CYCLE))
    line = next(n for n, text in enumerate(path.read_text().splitlines(), 1) if "first" in text)
    code, output, _ = cli("explain", path)
    assert code == 0
    assert output.splitlines() == [
        "s UNSATISFIABLE",
        "c a minimal conflict of 2 constraint(s)",
        f"intension first (line {line}) on x[0] x[1]",
        f"intension (line {line + 2}) on x[1] x[0]",
    ]
    found = json.loads(cli("explain", path, "--json")[1])
    assert [member["number"] for member in found["constraints"]] == [0, 2]
    path.write_text(instance("<allDifferent> x[] </allDifferent>"))
    assert cli("explain", path)[1].startswith("s SATISFIABLE")


def test_cut_short_it_says_so(cli, tmp_path, monkeypatch):
    def stop(*_):
        raise TimeUp

    monkeypatch.setattr(MusFinder, "_shrink", stop)
    path = tmp_path / "cycle.xml"
    path.write_text(instance(CYCLE))
    assert "c cut short: the smallest conflict so far" in cli("explain", path)[1]
    found = tdsolve.explain(tdsolve.load(path))
    assert (found.status, found.minimal) == ("UNSATISFIABLE", False)
    assert {0, 2} <= {member.number for member in found.constraints}


def test_search_answers_where_sat_is_weak():
    problem = tdsolve.Problem()
    pigeons = problem.array("p", 30, range(30))
    problem.add(tdsolve.constraints.all_different(pigeons))
    problem.add(pigeons[0] != pigeons[1])
    problem.add(tdsolve.constraints.maximum(pigeons) < 29)
    assert [member.number for member in tdsolve.explain(problem).constraints] == [0, 2]

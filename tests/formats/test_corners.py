"""The corner cases, counted by brute force."""

import csv
from pathlib import Path

import pytest
from enumeration import all_solutions, rewritten

from tdsolve.formats import load_model

CORNERS = Path(__file__).parent.parent / "corners"
with open(CORNERS / "answers.tsv") as table:
    COUNTS = {row["file"]: row["answer"] for row in csv.DictReader(table, delimiter="\t")}

TOO_LARGE = {"huge-domain", "div-guarded-wide", "count-beyond-64-bits"}
SMALL = [file for file in COUNTS if Path(file).stem not in TOO_LARGE]


@pytest.mark.parametrize("file", SMALL)
def test_count_and_round_trip(file):
    model = load_model(CORNERS / file)
    solutions = all_solutions(model)
    assert f"COUNT={len(solutions)}" == COUNTS[file]
    again = rewritten(model)
    assert again.names == model.names
    assert all_solutions(again) == solutions


def test_a_vast_domain_stays_a_range():
    model = rewritten(load_model(CORNERS / "huge-domain.xml"))
    assert model.domains[0].ranges == ((0, 10**9),)
    assert model.violation([10**9 - 10, 10**9]) is None
    assert model.violation([10**9, 10**9 - 10])

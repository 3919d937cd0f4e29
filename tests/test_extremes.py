"""Huge values, lowered size limits, wide domains and long lists, against brute force."""

import random

import pytest
from differential import check_solving
from extremes import CHECKS
from harness import model_of, variables

from tdsolve.model.domain import Domain
from tdsolve.model.generic import Extension, Intension, Table
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Call
from tdsolve.solving.options import METHODS


@pytest.mark.parametrize("kind", CHECKS)
def test_a_slice_of_each_kind(kind):
    for seed in range(40):
        CHECKS[kind](random.Random(seed))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("named", [True, False])
def test_an_objective_that_is_a_small_difference_of_huge_values(method, named):
    now = 1_700_000_000_000_000_000  # nanoseconds
    start, end, gap = variables(3)
    times = [(now + i, now + 50 + (step * i + 3) % 40) for i in range(40) for step in (7, 11)]
    domains = [Domain.between(now, now + 39), Domain.between(now + 50, now + 89)]
    model = model_of([*domains, Domain.between(0, 99)])
    model.add(Extension((start, end), Table.of(2, times), True))
    difference = Call("sub", (end, start))
    if named:
        model.add(Intension(Call("eq", (gap, difference))))
    term, weight = (gap, 10) if named else (difference, 1)
    model.set_objective(Objective(False, "sum", (term,), (weight,)))
    check_solving(model, [(a, b, b - a) for a, b in times], method=method)

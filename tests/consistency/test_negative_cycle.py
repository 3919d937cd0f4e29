"""Cycles of differences, on domains that bounds propagation would take years to cross."""

import random
from itertools import pairwise

import networkx
import pytest
from harness import check_many, model_of, random_domain, variables
from regimes import REGIMES

import tdsolve
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.engine.negative_cycle import has_negative_cycle
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.counting import Sum
from tdsolve.model.constraints.generic import Intension
from tdsolve.model.constraints.packing import NoOverlap
from tdsolve.model.terms import Call


def test_a_contradiction_is_a_negative_cycle():
    verdicts = set()
    for seed in range(300):
        rng = random.Random(seed)
        graph = networkx.gnm_random_graph(7, rng.randint(0, 14), seed, directed=True)
        differences = [(x, y, rng.randint(-3, 4)) for x, y in graph.edges]
        graph.add_weighted_edges_from(differences)
        negative = networkx.negative_edge_cycle(graph)
        assert has_negative_cycle(differences, 10**4, Deadline()) == negative
        verdicts.add(negative)
    assert verdicts == {False, True}


CYCLES = {
    "inequalities": lambda x, b: [x[0] < x[1], x[1] < x[0]],
    "a long one": lambda x, b: [x[-1] < x[0], *(p <= q for p, q in pairwise(x))],
    "an equality": lambda x, b: [x[1] == x[0] + 2, x[1] <= x[0]],
    "a third term": lambda x, b: [3 * x[0] + b < 3 * x[1], x[1] <= x[0]],
    "either of two": lambda x, b: [x[0] == x[1], (x[0] < x[1]) | (x[1] < x[0])],
    "a negation": lambda x, b: [x[0] == x[1], b == (x[0] <= x[1]), b == 0],
    "a maximum": lambda x, b: [tdsolve.constraints.maximum(x[:3]) < x[1]],
    "a minimum": lambda x, b: [tdsolve.constraints.minimum(x[:3]) > x[1]],
    "an element": lambda x, b: [b + x[5] <= 0, tdsolve.constraints.element(x[:2], b) < x[0]],
    "tasks": lambda x, b: [x[0] == x[1], tdsolve.constraints.no_overlap(x[:2], [2, 3])],
}


@pytest.mark.parametrize("cycle", CYCLES)
def test_a_cycle_is_refuted_whatever_the_domains(cycle):
    problem = tdsolve.Problem()
    x, b = problem.array("x", 50, range(2**54)), problem.variable("b", range(2))
    problem.add(CYCLES[cycle](x, b))
    assert tdsolve.solve(problem, method="mac", time_limit=60).status == "UNSATISFIABLE"


def _cyclic_model(rng):
    model = model_of([random_domain(rng, -3, 4, 6) for _ in range(4)])
    for _ in range(rng.randint(2, 4)):
        x, y, z, w = rng.sample(variables(4), 4)
        scale, op = rng.randint(1, 3), rng.choice(["le", "ge", "eq", "ne"])
        relation = Call(op, (x, Call("add", (y, rng.randint(-2, 2)))))
        choices = [
            Intension(relation),
            Intension(Call("iff", (relation, Call("gt", (z, 0))))),
            Intension(Call("eq", (x, Call(rng.choice(["min", "max"]), (y, z))))),
            Sum((x, y, z), (scale, -scale, rng.randint(-2, 2)), Condition(op, rng.randint(-4, 4))),
            NoOverlap(((x,), (y,)), ((rng.randint(1, 2),), (rng.choice([1, w]),)), False),
        ]
        model.add(rng.choice(choices))
    return model


def test_looking_for_cycles_at_once_loses_no_solution(monkeypatch):
    REGIMES["impatient"](monkeypatch)
    REGIMES["no tables"](monkeypatch)
    check_many(_cyclic_model, count=300)

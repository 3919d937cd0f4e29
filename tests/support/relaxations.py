"""Holds the rows, cuts and proofs of the linear relaxation to brute force.

`python tests/support/relaxations.py FIRST COUNT` checks the models of those seeds.
"""

import random
import sys
from contextlib import suppress
from itertools import product
from math import prod

import numpy as np
from harness import brute_force, model_of, new_query, variables
from pytest import MonkeyPatch
from random_models import random_model
from regimes import REGIMES
from scipy.optimize import Bounds, LinearConstraint, milp

from tdsolve._native.deadline import Deadline
from tdsolve._native.pausing import to_the_end
from tdsolve.consistency.build import build_engine
from tdsolve.errors import InputError
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.connection import Circuit
from tdsolve.model.constraints.counting import Sum
from tdsolve.model.constraints.generic import STAR, Extension, Intension, Table
from tdsolve.model.domain import Domain
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Call
from tdsolve.relaxation.linearize import linearize_model
from tdsolve.relaxation.relaxation import Relaxation
from tdsolve.rewrite.builder import Infeasible
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import Task, flatten_model
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.registry import STRATEGIES


def _minimise(model, rng, terms, largest=9):
    coeffs = tuple(rng.randint(-largest, largest) for _ in terms)
    with suppress(InputError):  # it could overflow
        model.set_objective(Objective(False, "sum", terms, coeffs))
    return model


def mixed(rng):
    model = random_model(rng, objective=rng.random() < 0.5, most_tuples=200)
    return model if model.objective else _minimise(model, rng, variables(len(model.domains)))


def knapsacks(rng, scale=1, shift=0):
    """Linear rows through one solution. Their coefficients are near multiples of the scale."""
    spans = [rng.choice([1, 1, 1, 2, 4]) for _ in range(rng.randint(3, 6))]
    model = model_of([Domain.between(shift, shift + span) for span in spans])
    terms, planted = variables(len(spans)), [shift + rng.randint(0, span) for span in spans]
    for _ in range(rng.randint(1, 4)):
        scope = rng.sample(range(len(terms)), 2 if shift else rng.randint(2, len(terms)))
        coeffs = [rng.randint(-9, 19) * scale + rng.randint(-2, 2) for _ in scope]
        coeffs = [1, -1] if shift else coeffs
        activity = sum(c * planted[x] for c, x in zip(coeffs, scope, strict=True))
        op = rng.choice(["le", "le", "ge", "eq"])
        slack = {"le": 1, "ge": -1, "eq": 0}[op] * rng.randint(0, 5)
        with suppress(InputError):
            scoped = tuple(terms[x] for x in scope)
            model.add(Sum(scoped, tuple(coeffs), Condition(op, activity + slack)))
    return _minimise(model, rng, terms[:2] if shift else terms, 1 if shift else 9 * scale)


def huge(rng):
    if rng.random() < 0.25:
        return knapsacks(rng, shift=rng.choice([2**53, 2**60 - 9, -(2**59)]))
    return knapsacks(rng, scale=2 ** rng.choice([20, 29, 33, 45, 49, 50, 53]))


def tables(rng):
    """Functions and relations, on domains large enough for hulls."""
    sizes = [rng.choice([2, 2, 3, 12, 20]) for _ in range(2)] + [2, 3]
    domains = [Domain.of(rng.sample(range(-3, size + 2), size)) for size in sizes]
    model, terms = model_of(domains), variables(4)
    for _ in range(rng.randint(1, 3)):
        scope = rng.sample(range(4), rng.choice([2, 2, 3, 4]))
        rows = list(product(*[domains[x] for x in scope]))
        a, b = rng.randint(-2, 2), rng.randint(-2, 4)
        image = {row[:-1]: row[-1] for row in rng.sample(rows, len(rows))}
        keep = rng.choice(
            [
                lambda row: rng.random() < 0.6,
                lambda row: row[-1] == image[row[:-1]],  # noqa: B023
                lambda row: row[-1] == abs(row[0] - b),  # noqa: B023
                lambda row: row[-1] == a * row[0] + row[-2] + b,  # noqa: B023
                lambda row: row[-1] <= a * row[0] + b,  # noqa: B023
            ]
        )
        stars = rng.choice([0, 0, 0.1])
        kept = [[STAR if rng.random() < stars else v for v in row] for row in filter(keep, rows)]
        table = Table.of(len(scope), kept)
        model.add(Extension(tuple(terms[x] for x in scope), table, rng.random() < 0.8))
    if rng.random() < 0.5:
        test = Call(rng.choice(["le", "gt"]), (terms[0], 9))
        model.add(Intension(Call("iff", (test, Call("eq", (terms[2], domains[2].low))))))
    return _minimise(model, rng, terms)


def routes(rng):
    """A circuit through depots and customers, with a load that rises or falls along it."""
    depots, count = rng.randint(1, 3), rng.randint(5, 6)
    optional = {i for i in range(count) if rng.random() < 0.15}
    domains = [Domain.of(j for j in range(count) if j != i or i in optional) for i in range(count)]
    demands, sign = [rng.randint(1, 3) for _ in range(count)], rng.choice([1, -1])
    capacity = rng.randint(4, 7)
    domains += [Domain.of(sign * v for v in range(d, capacity + 1)) for d in demands[depots:]]
    model = model_of([*domains, *[Domain.between(0, 30)] * count])
    terms = variables(len(model.domains))
    successors, loads, costs = terms[:count], terms[count - depots : -count], terms[-count:]
    model.add(Circuit(successors))
    for i in range(count):
        lengths = [(j, rng.randint(0, 9) + 20 * (min(i, j) < depots)) for j in range(count)]
        model.add(Extension((successors[i], costs[i]), Table.of(2, lengths), True))
        for j in range(depots, count) if i >= depots else ():
            if i != j and rng.random() < 0.97:
                after = Call("add", (loads[i], sign * demands[j]))
                grows = Call("le" if sign > 0 else "ge", (after, loads[j]))
                model.add(Intension(Call("imp", (Call("eq", (successors[i], j)), grows))))
    model.set_objective(Objective(False, "sum", costs, (1,) * count))
    return model


FAMILIES = (mixed, mixed, mixed, knapsacks, huge, tables, routes)


def relaxed(model):
    """The query on the flat model, and its relaxation. Raises Infeasible."""
    options, deadline = Options(), Deadline()
    task = Task.OPTIMISE if model.objective else Task.DECIDE
    query = Query(flatten_model(model, task, options, deadline), options, deadline)
    query = query.without_cost_functions()
    return query, Relaxation(to_the_end(linearize_model(query.model, query.objective, deadline)))


def _is_small(model):
    return prod(domain.size for domain in model.domains) < 5000


def _solutions(model, flat, engine, rng):
    """Solutions of the flat model: by brute force, or for a large one by random descents."""
    store, declared = engine.store, range(len(model.domains))
    for values in brute_force(model) if _is_small(model) else [None] * 150:
        store.push()
        for x in declared:
            value = values[x] if values else rng.choice(list(store.domain(x)))
            if not (store.assign(x, value) and engine.propagate()):
                break
        else:
            found = [store.domain(x) for x in range(len(flat.domains))]
            if all(domain.size == 1 for domain in found):
                yield [domain.low for domain in found]
        store.undo_to(0)


def _columns(program, values):
    """The value of each column in a solution, and None for an auxiliary one."""
    return [
        None if x < 0 else int(values[x] == value) if is_indicator else values[x] - value
        for x, value, _, is_indicator in program.columns
    ]


def _check_rows(program, point, completes):
    """The rows hold in integers. Where they read auxiliary columns, some integers fit."""
    auxiliaries = [j for j, value in enumerate(point) if value is None]
    matrix, lows, highs = [], [], []
    for row in range(1, program.height):
        terms, (lower, upper) = program.terms(row), program.sides(row)
        known = sum(c * point[j] for j, c in terms.items() if point[j] is not None)
        if all(point[j] is not None for j in terms):
            assert lower <= known <= upper, f"row {row}, {terms}, cuts off {point}"
        else:
            matrix.append([terms.get(j, 0) for j in auxiliaries])
            lows.append(lower - known)
            highs.append(upper - known)
    if not (matrix and completes):
        return False
    spans = Bounds(0, [program.columns[j].span for j in auxiliaries])
    rows = LinearConstraint(np.array(matrix, dtype=float), lows, highs)
    result = milp(np.zeros(len(auxiliaries)), constraints=rows, integrality=1, bounds=spans)
    assert result.success, f"no auxiliaries complete {point}"
    return True


def check_relaxation(model, rng):
    """No row, cut, bound or inequality excludes a solution below the upper bound.

    Returns the relaxation, unless rewriting refutes the model.
    """
    try:
        query, relaxation = relaxed(model)
    except Infeasible:
        return None
    program, proof, objective = relaxation.program, relaxation.proof, query.objective
    engine = build_engine(query.model, "auto", Deadline())
    assert engine.propagate()
    solutions = list(_solutions(model, query.model, engine, rng))
    cost = objective.cost if objective else lambda values: 0
    if solutions and rng.random() < 0.5:
        upper_bound = cost(rng.choice(solutions)) + rng.randint(0, 1)
        program.require_cost_below(upper_bound)
        solutions = [values for values in solutions if cost(values) < upper_bound]
    points = [_columns(program, values) for values in solutions]
    store = engine.store

    def check_proof():
        if not relaxation.derive():
            return
        inside = [s for s in solutions if all(store.contains(x, v) for x, v in enumerate(s))]
        bound = relaxation.lower_bound()
        assert not inside or proof.slack() >= 0
        assert bound is None or all(bound <= cost(values) for values in inside)
        proof.weaken()
        terms = proof.terms()
        for point in points:
            assert sum(c * point[j] for j, c in terms.items()) <= proof.bound

    for _ in relaxation.solve_root():
        check_proof()
    for _ in range(6):
        store.undo_to(0)
        store.push()
        for x in rng.sample(range(len(model.domains)), 2):
            store.assign(x, rng.choice(list(store.domain(x))))
        program.read_bounds(store)
        for _ in range(2):
            relaxation.solve(1)
            check_proof()
            relaxation.add_cuts()
    rng.shuffle(points)
    searches = 0
    for point in points[:40]:
        searches += _check_rows(program, point, searches < 3)
    return relaxation


def check_optimum(model):
    """Branch and cut alone agrees with brute force, or on a large model with MAC."""
    if _is_small(model):
        costs = (
            [model.objective.value(values) for values in brute_force(model)]
            if model.objective
            else []
        )
        costs = [cost for cost in costs if cost is not None]
        expected = (max if model.objective and model.objective.maximize else min)(
            costs, default=None
        )
    else:
        expected = _optimum(model, "mac")
    assert _optimum(model, "lp") == expected


def _optimum(model, name):
    try:
        query = new_query(model, Task.OPTIMISE if model.objective else Task.DECIDE)
    except Infeasible:
        return None
    STRATEGIES[name](query).step()
    assert query.finished
    if query.best is None:
        return None
    values = query.prepared.presolved.restore(query.best)
    assert model.violation(values) is None
    return model.objective and model.objective.value(values)


def check_seed(seed):
    rng = random.Random(seed)
    try:
        model = FAMILIES[seed % len(FAMILIES)](rng)
        with MonkeyPatch.context() as patch:
            for name in ("coarse relaxation", "small relaxation", "no tables", "intervals"):
                if rng.random() < 0.15:
                    REGIMES[name](patch)
            check_optimum(model)
            return check_relaxation(model, rng)
    except Exception as error:
        error.add_note(f"seed {seed}")
        raise


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    checked = [
        relaxation.cuts for relaxation in map(check_seed, range(first, first + count)) if relaxation
    ]
    print(f"{len(checked)} relaxations with {sum(checked)} cuts exclude no solution")

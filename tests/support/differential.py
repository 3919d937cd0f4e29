"""Holds whole runs to brute force."""

from dataclasses import replace
from itertools import combinations, product
from operator import or_

from harness import brute_force, model_of, random_domain, variables
from random_models import random_objective

from tdsolve.api.run import Run
from tdsolve.model.constraints.generic import Extension, Table
from tdsolve.model.domain import Domain
from tdsolve.solving.controls import NO_CONTROLS, Controls
from tdsolve.solving.options import Options


def tree_shaped_model(rng, count=9, values=3, objective=False):
    """Random tables on a random tree of small cliques, so that records and backjumps matter."""
    domains = [random_domain(rng, -1, values, values) for _ in range(count)]
    terms, cliques, constraints = variables(count), [[0]], []
    looseness = rng.choice([0.6, 0.75, 0.9])
    for x in range(1, count):
        parent = rng.choice(cliques[-3:])
        cliques.append([*rng.sample(parent, rng.randint(0, min(len(parent), 3))), x])
        for arity in (1, 2):
            for others in combinations(cliques[-1][:-1], arity):
                if rng.random() < 0.9 / arity**2:
                    scope = rng.sample([*others, x], arity + 1)
                    rows = [
                        t for t in product(*[domains[y] for y in scope]) if rng.random() < looseness
                    ]
                    table = Table.of(len(scope), rows)
                    constraints.append(Extension(tuple(terms[y] for y in scope), table, True))
    model = model_of(domains, *constraints)
    if objective:
        model.set_objective(random_objective(rng, terms))
    return model


def check_solving(model, expected, controls=NO_CONTROLS, **options):
    run = Run(model, Options(**options), controls=controls)
    run.solve()
    if run.stopped_by:  # the method declined the model, after a hint gave a solution
        raise run.stopped_by
    values, cost = run.best()
    assert (values is not None) == bool(expected), (model, options)
    if expected and model.objective:
        costs = [model.objective.value(solution) for solution in expected]
        best = max(costs) if model.objective.maximize else min(costs)
        assert (run.status(), cost, run.bound()) == ("OPTIMUM FOUND", best, best), (model, options)


def check_counting(model, expected, controls=NO_CONTROLS, **options):
    run = Run(model, Options(**options), controls=controls)
    run.count()
    assert run.counted() == len(expected), (model, options)


def check_projected_count(model, expected, rng, **options):
    shown = rng.sample(range(len(model.names)), rng.randint(0, len(model.names)))
    wanted = {tuple(solution[x] for x in shown) for solution in expected}
    options["memory_limit"] = None  # only BTD can count in next to no memory
    check_counting(replace(model, projection=frozenset(shown)), wanted, **options)


def check_listing(model, expected, rng, **options):
    listed = Run(model, Options(**options)).solutions()
    assert sorted(map(tuple, listed)) == sorted(expected), (model, options)
    shown = rng.sample(range(len(model.names)), rng.randint(0, min(3, len(model.names))))
    listed = Run(model, Options(**options)).solutions(shown)
    wanted = {tuple(solution[x] for x in shown) for solution in expected}
    assert sorted(tuple(s[x] for x in shown) for s in listed) == sorted(wanted), (model, options)


def check_marginals(model, expected, **options):
    wanted = [
        {value: sum(solution[x] == value for solution in expected) for value in domain}
        for x, domain in enumerate(model.domains)
    ]
    marginals = Run(model, Options(**options)).marginals()
    zeros = [dict.fromkeys(domain, 0) for domain in model.domains]  # a vast one leaves them out
    assert list(map(or_, zeros, marginals)) == wanted, (model, options)
    drawn = list(map(tuple, Run(model, Options(**options)).samples(3)))
    assert len(drawn) == (3 if expected else 0) and set(drawn) <= set(expected), (model, options)


def check_controls(model, expected, rng, **options):
    """Choices leave just their solutions, and a hint changes no answer."""
    near = rng.choice(expected) if expected and rng.random() < 0.7 else None
    some = rng.sample(range(len(model.names)), min(rng.randint(0, 2), len(model.names)))
    given = {}
    for x in some:
        values = list(model.domains[x])
        given[x] = Domain.of(rng.sample(values, min(rng.randint(1, 2), len(values))))
    hint = {
        x: near[x] if near else rng.choice([*domain, 0])
        for x, domain in enumerate(model.domains)
        if rng.random() < 0.9
    }
    left = [row for row in expected if all(row[x] in given[x] for x in given)]
    check_solving(model, left, Controls(given, hint), **options)
    check_counting(model, left, Controls(given), **options)


def _can_project(method="auto", decomposition=None, tree=None, **_):
    return method in ("auto", "sat", "lcg") and decomposition is None and tree is None


def check_all_tasks(model, rng, *settings, expected=None):
    expected = brute_force(model) if expected is None else expected
    for options in settings:
        check_solving(model, expected, **options)
        check_counting(model, expected, **options)
        if _can_project(**options):
            check_projected_count(model, expected, rng, **options)
        if options.get("method") not in ("sat", "lcg"):
            check_marginals(model, expected, **options)
        if len(expected) < 200:
            check_listing(model, expected, rng, **options)

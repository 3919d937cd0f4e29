"""Holds each question on a compiled problem to the list of the model's solutions."""

import pickle
from collections import Counter

import tdsolve


def compiled_from(model, method="auto", time_limit=None):
    problem = tdsolve.Problem()
    problem._model = model
    return tdsolve.compile(problem, method=method, time_limit=time_limit)


def check_questions(compiled, model, solutions, rng):
    """Under no choices and under random ones, before and after a trip through the file format."""
    stored = pickle.loads(pickle.dumps(compiled))  # its pickle holds the bytes of its file
    for subject, most_choices in (compiled, 0), (stored, 0), (compiled, 3), (stored, 4):
        check_under(subject, model, solutions, _random_choices(rng, model, most_choices), rng)


def _random_choices(rng, model, most):
    """For some variables, a set of values. It may be empty."""
    variables = [x for x, domain in enumerate(model.domains) if domain]
    chosen = {}
    for x in rng.sample(variables, min(rng.randint(min(most, 1), most), len(variables))):
        values = list(model.domains[x])
        size = 0 if rng.random() < 0.03 else rng.choice([1, 2, len(values) - 1 or 1])
        chosen[x] = set(rng.sample(values, min(size, len(values))))
    return chosen


def _within(solutions, choices):
    return [s for s in solutions if all(s[x] in values for x, values in choices.items())]


def check_under(compiled, model, solutions, choices, rng):
    names, kept = model.names, _within(solutions, choices)
    given = {}
    for x, values in choices.items():
        shown = [model.shown(x, value) for value in values]
        given[names[x]] = shown[0] if len(shown) == 1 else set(shown)
    by_text = {tuple(map(model.shown, range(len(names)), s)): s for s in kept}

    def values_of(solution):
        assert list(solution) == names
        return by_text[tuple(solution.values())]

    assert compiled.count(given) == len(kept)
    assert sorted(map(values_of, compiled.solutions(given))) == sorted(kept)
    assert len(list(map(values_of, compiled.sample(2, given, seed=1)))) == 2 * bool(kept)
    remaining, marginals = compiled.values(given), compiled.marginals(given)
    for x, name in enumerate(names):
        tally = Counter(model.shown(x, s[x]) for s in sorted(kept, key=lambda s: s[x]))
        assert list(remaining[name]) == list(tally)
        assert {value: n for value, n in marginals[name].items() if n} == tally

    best = compiled.best(given)
    assert bool(best) == bool(kept)
    if kept and model.objective:
        ranked = model.objective.ranked()

        def rank(s):
            return [-each.value(s) if each.maximize else each.value(s) for each in ranked]

        found = values_of(best.solution)
        assert best.status == "OPTIMUM FOUND" and rank(found) == min(map(rank, kept))
        assert best.objectives == tuple(each.number(each.value(found)) for each in ranked)
    elif kept:
        assert best.status == "SATISFIABLE" and values_of(best.solution) is not None

    prices = [{v: rng.randint(-4, 9) for v in d if rng.random() < 0.6} for d in model.domains]
    costs = {
        names[x]: {model.shown(x, v): p for v, p in own.items()} for x, own in enumerate(prices)
    }
    cheapest = compiled.best(given, costs=costs)

    def price(s):
        return sum(own.get(value, 0) for own, value in zip(prices, s, strict=True))

    assert cheapest.objective == min(map(price, kept), default=None)
    assert not kept or price(values_of(cheapest.solution)) == cheapest.objective

    for x in [x for x, domain in enumerate(model.domains) if domain][:3]:
        value = rng.choice(list(model.domains[x]))
        reason = compiled.why_not(names[x], model.shown(x, value), given)
        _check_reason(reason, names, _within(solutions, {x: {value}}), choices)


def _check_reason(reason, names, solutions, choices):
    assert (reason is None) == bool(_within(solutions, choices))
    if reason is not None:
        blamed = {x: choices[x] for x in map(names.index, reason)}
        assert not _within(solutions, blamed)
        for x in blamed:
            assert _within(solutions, {y: values for y, values in blamed.items() if y != x})

"""Holds the solver to brute force on many random models: `python tests/support/campaign.py FIRST
COUNT`.

Each model is written as XCSP3, read back, and run with a few random settings. On one too large for
brute force, the methods check each other. A failure is shrunk and printed with its seed, which
`campaign.py SEED 1` repeats.
"""

import random
import sys
import traceback
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import pytest
import teamwork
from campaign_cases import random_case
from compiled_questions import check_questions, compiled_from
from differential import check_all_tasks, check_controls
from enumeration import rewritten
from flatzinc_cases import random_search
from harness import brute_force
from regimes import REGIMES
from weighted import check_searched_count, check_weighted, random_weights

from tdsolve import LimitError, TdsolveError, UnsupportedError
from tdsolve._native.deadline import TimeUp
from tdsolve.api.run import Run
from tdsolve.compilation.compiler import METHODS as COMPILERS
from tdsolve.model.domain import Domain
from tdsolve.solving.options import Options

_GUARD = 120  # seconds for one task: only a hang takes that long
_SAT_SECONDS = 1  # proving the optimum of a sum over 50 variables can take CDCL many minutes
_TOO_WIDE = "a constraint has far too many tuples"  # weighted marginals need dense tables


def check(case):
    """Returns the errors of the runs that declined the model."""
    model = case.model
    if case.family != "cost functions":  # XCSP3 would give each a variable
        with suppress(TdsolveError):  # a Python predicate has no XML
            model = rewritten(model)
    if case.search is not None:
        model = replace(model, annotations=random_search(random.Random(case.search), model))
    expected = None if case.mid_sized else brute_force(case.model)
    answers, declined = [], []
    for run in case.runs:
        with pytest.MonkeyPatch.context() as patch:
            _enter(patch, case.regimes, run)
            options = {**run, "time_limit": _GUARD}
            try:
                learns = run["method"] in ("sat", "lcg")
                if expected is None and answers and answers[0]["cost"] and learns:
                    _check_bracket(model, options, answers[0]["cost"])
                elif expected is None:
                    answers.append(_answers(model, options))
                else:
                    check_all_tasks(model, random.Random(0), options, expected=expected)
                    if case.controls is not None:
                        check_controls(model, expected, random.Random(case.controls), **options)
                    if case.weights is not None:
                        _check_weights(model, case.weights, options, expected)
            except (LimitError, UnsupportedError) as error:
                if not _may_decline(case.regimes, run) and _TOO_WIDE not in str(error):
                    raise
                declined.append(error)
    _check_compiled(case, model, expected, answers)
    for answer in answers:
        assert answer.items() <= answers[0].items(), answers
    return declined


def _check_compiled(case, model, solutions, answers):
    """Compiles by the method of the first run, or else by `auto`."""
    method = next((run["method"] for run in case.runs[:1] if run["method"] in COMPILERS), "auto")
    with pytest.MonkeyPatch.context() as patch:
        _enter(patch, case.regimes, {})
        try:
            compiled = compiled_from(model, method, _GUARD)
        except (LimitError, UnsupportedError) as error:
            if (
                method == "sat" and "the time limit" not in str(error)
            ) or "intervals" in case.regimes:
                return  # a constraint or a domain may have no clauses
            raise
        if solutions is not None:
            check_questions(compiled, model, solutions, random.Random(0))
        elif answers:
            found = {"count": compiled.count(), "marginals": list(compiled.marginals().values())}
            best = compiled.best()
            assert (
                answers[0].items()
                <= {"status": best.status, "cost": best.objective, **found}.items()
            )


def _check_weights(model, seed, options, solutions):
    weighted = replace(model, weights=random_weights(random.Random(seed), model.domains))
    options = options | {"memory_limit": None}  # only BTD can count in next to no memory
    if options["method"] in ("sat", "lcg"):
        check_searched_count(weighted, options, solutions, random.Random(seed))
    method = "tc" if options["method"] == "tc" else "auto"
    check_weighted(weighted, options | {"method": method}, solutions)


def _may_decline(regimes, run):
    """A regime can make a domain vast, which tables and a few constraints refuse by name."""
    return "intervals" in regimes or (regimes and run["method"] == "tc")


def _enter(patch, regimes, run):
    for name in regimes:
        if not (name == "hurried" and "workers" in run):  # the coordinator's clock is the real one
            REGIMES[name](patch)
    if "workers" in run:
        (teamwork.only_cubes if run["seed"] else teamwork.start_at_once)(patch)


def _answers(model, options):
    solving = Run(model, Options(**options))
    solving.solve()
    answers = {"status": solving.status(), "cost": solving.best()[1]}
    if options["method"] not in ("sat", "lcg"):  # they give no marginals
        answers["marginals"] = Run(model, Options(**options)).marginals()
        counting = Run(model, Options(**options))
        counting.count()
        answers["count"] = counting.counted()
    return answers


def _check_bracket(model, options, optimum):
    """Finished or not, the run has the optimum between its bound and its best cost."""
    run = Run(model, Options(**options | {"time_limit": _SAT_SECONDS}))
    with suppress(TimeUp):
        run.solve()
    cost, bound = run.best()[1], run.bound()
    sign = -1 if model.objective.maximize else 1
    assert cost == optimum if run.finished else cost is None or sign * cost >= sign * optimum
    assert bound is None or sign * bound <= sign * optimum


def _without_one(items):
    return [[*items[:i], *items[i + 1 :]] for i in range(len(items))]


def _smaller(case):
    model = case.model
    yield from (replace(case, runs=runs) for runs in _without_one(case.runs))
    yield from (replace(case, regimes=regimes) for regimes in _without_one(case.regimes))
    for i, run in enumerate(case.runs):
        for name in sorted(run.keys() - {"method", "seed"}):
            plainer = {key: value for key, value in run.items() if key != name}
            yield replace(case, runs=[*case.runs[:i], plainer, *case.runs[i + 1 :]])
    for constraints in _without_one(list(model.constraints)):
        yield replace(case, model=replace(model, constraints=constraints))
    if model.objective:
        yield replace(case, model=replace(model, objective=None))
        for functions in _without_one(model.objective.functions):
            objective = replace(model.objective, functions=tuple(functions))
            yield replace(case, model=replace(model, objective=objective))
    for x, domain in enumerate(model.domains):
        for values in _without_one(list(domain)) if 1 < domain.size < 9 else ():
            domains = [*model.domains[:x], Domain.of(values), *model.domains[x + 1 :]]
            yield replace(case, model=replace(model, domains=domains))


def shrunk(case, fails):
    """A case that still fails, but does not once any one of its parts is gone."""
    while smaller := next(filter(fails, _smaller(case)), None):
        case = smaller
    return case


def _failure(case, declined):
    """The traceback of what went wrong, or None. The checked build may not be able to raise it."""
    unraisable = []
    sys.unraisablehook = lambda event: unraisable.append(
        traceback.format_exception(event.exc_value)
    )
    try:
        declined += check(case)
    except Exception:
        return traceback.format_exc(-4)
    return "".join(unraisable[0]) if unraisable else None


def main(first, count):
    tally, failures, declined = Counter(), 0, []
    for seed in range(first, first + count):
        case = random_case(seed)
        tally.update([case.family, *(f"{r['method']}/{r.get('workers', 1)}" for r in case.runs)])
        if failure := _failure(case, declined):
            failures += 1
            if "TimeUp" not in failure:  # each step of shrinking would wait for the guard
                case = shrunk(case, lambda smaller: _failure(smaller, []))
                failure = _failure(case, []) or failure
            print(f"seed {seed}: {case}\n{failure}", flush=True)
    print("families, and runs by method/workers:", dict(sorted(tally.items())))
    print(
        f"{count - failures} passed, {failures} failed; {len(declined)} runs declined their model"
    )
    return failures > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))

"""Holds the solver to brute force on many random models: `python tests/campaign.py FIRST COUNT`.

Each model is written as XCSP3 and read back, and meets a few of the settings in turn. A failure
prints its seed, which `campaign.py SEED 1` repeats.
"""

import random
import sys
import traceback
from contextlib import suppress
from unittest.mock import patch

from differential import check_all_tasks
from enumeration import rewritten
from random_models import random_model

from tdsolve import TdsolveError
from tdsolve.btd import restarts
from tdsolve.decomp.methods import METHODS as DECOMPOSITIONS
from tdsolve.generators import _cliques
from tdsolve.run import Run
from tdsolve.solving.options import CONSISTENCIES, HEURISTICS, METHODS, Options


def random_settings(rng):
    settings = {"method": rng.choice(METHODS), "seed": rng.randrange(3)}
    if settings["method"] in ("auto", "btd", "tc") and rng.random() < 0.3:
        settings["decomposition"] = rng.choice(DECOMPOSITIONS)
    if rng.random() < 0.2:
        settings["rewrite"] = False
    if rng.random() < 0.4:
        settings["consistency"] = rng.choice(CONSISTENCIES)
    if rng.random() < 0.3:
        settings["heuristic"] = rng.choice(list(HEURISTICS.places))
    if settings["method"] in ("btd", "cutset") and rng.random() < 0.3:
        settings["memory_limit"] = 1
    return settings


def check_small(rng):
    model = random_model(rng, most_tuples=500)
    with suppress(TdsolveError):  # a Python predicate has no XML
        model = rewritten(model)
    check_all_tasks(model, rng, random_settings(rng), random_settings(rng))


def check_methods_agree(rng):
    """Too large for brute force, with restarts, merges and eviction that really happen."""
    values, width = rng.randint(3, 4), rng.randint(4, 6)
    forbidden = round(values**2 * rng.uniform(0.5, 1.3) / width)
    shape = rng.randint(30, 70), values, width, rng.randint(2, width - 1), forbidden
    model = _cliques(rng, *shape, rng.random() < 0.7, rng.random() < 0.4)
    answers = []
    searches = [{"method": "btd", "memory_limit": limit} for limit in (None, 300_000)]
    for settings in [{"method": "tc", "rewrite": False}, {}, *searches]:
        solving, counting = Run(model, Options(**settings)), Run(model, Options(**settings))
        with patch.multiple(restarts, FIRST_INTERVAL=2.0, ENOUGH_VOTES=rng.choice([1, 50])):
            solving.solve()
        counting.count()
        answers.append((solving.status(), solving.best()[1], counting.counted()))
    assert len(set(answers)) == 1, answers


def check_seed(seed):
    (check_methods_agree if seed % 50 == 0 else check_small)(random.Random(seed))


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    failures = 0
    for seed in range(first, first + count):
        try:
            check_seed(seed)
        except Exception:
            failures += 1
            print(f"seed {seed}: {traceback.format_exc()}", flush=True)
    print(f"{count - failures} passed, {failures} failed")
    sys.exit(failures > 0)

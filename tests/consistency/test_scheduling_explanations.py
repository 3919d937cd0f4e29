"""Each deduction of a scheduling propagator has an explanation of its own, and that is sound."""

import random
from collections import Counter

import pytest
from explanations import check_explanations
from schedules import KINDS

from tdsolve import parameters


@pytest.mark.parametrize("make", KINDS)
def test_explanations_by_brute_force(make, monkeypatch, seeds=range(12)):
    monkeypatch.setattr(parameters, "SCHEDULING_BACKOFF_MAX_SKIPPED", 0)
    tally = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        tally += check_explanations(make(rng), rng, most_tuples=3000, dives=12, keeps_count=False)
    assert tally.total() > 100
    assert not [key for key in tally if isinstance(key, tuple)], tally

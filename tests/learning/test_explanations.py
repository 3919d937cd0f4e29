"""Each explanation implies its literal, by the predicate of the constraint."""

import random
from collections import Counter

import pytest
from explanations import check_explanations
from harness import model_of, random_domain, variables
from random_models import MAKERS, Source, fits
from regimes import REGIMES

from tdsolve.model.constraints.comparison import AllDifferent
from tdsolve.model.constraints.connection import Circuit
from tdsolve.model.constraints.generic import Extension, Table
from tdsolve.model.domain import Domain

NEVER_DEFAULT = (
    *("FlatClause", "FlatElement", "LexLess", "Precedence", "AllDifferent", "Regular"),
    *("Count", "Cardinality", "BinPacking", "Channel"),
)


@pytest.mark.parametrize("regimes", [[], ["no tables", "learning on intervals"]], ids=len)
def test_every_kind_of_constraint(regimes, monkeypatch):
    for name in regimes:
        REGIMES[name](monkeypatch)
    tally = Counter()
    for seed, make in enumerate(list(MAKERS.values()) * 6):
        rng = random.Random(seed)
        domains = [rng.choice([Domain.between(0, 2), random_domain(rng, -1, 4)]) for _ in range(5)]
        constraint = make(Source(rng, variables(5)))
        if fits(constraint, domains):
            tally += check_explanations(model_of(domains, constraint), rng, most_tuples=600)
    assert all(tally[name] for name in ("Linear", "Extension", *NEVER_DEFAULT[:2]))
    assert tally["Linear", "default"] < tally["Linear"] / 100
    assert regimes or not any(tally[name, "default"] for name in NEVER_DEFAULT)


@pytest.mark.parametrize("cls", [Circuit, AllDifferent])
def test_subtours_and_hall_sets(cls):
    tally = Counter()
    for seed in range(25):
        rng = random.Random(seed)
        domains = [Domain.of(rng.sample(range(6), rng.randint(2, 5))) for _ in range(6)]
        tally += check_explanations(model_of(domains, cls(variables(6))), rng, dives=10)
    assert tally[cls.__name__, "default"] < tally[cls.__name__] / 20


@pytest.mark.parametrize("sizes", [(70, 130), (3, 140, 4)])
def test_tables_on_domains_of_several_words(sizes):
    rng = random.Random(0)
    domains = [Domain.of(rng.sample(range(2 * size), size)) for size in sizes]
    rows = {tuple(rng.choice(list(domain)) for domain in domains) for _ in range(400)}
    table = Extension(variables(len(sizes)), Table.of(len(sizes), sorted(rows)), True)
    tally = check_explanations(model_of(domains, table), rng, most_tuples=10**4)
    assert tally["Extension"] > 100 and not tally["Extension", "default"]

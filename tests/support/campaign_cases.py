"""The random cases of the campaign: a model, and how to run it."""

import random
from dataclasses import dataclass, field

from cost_networks import random_hidden_network, random_network
from harness import model_of, random_domain, variables
from random_models import MAKERS, Source, model_on, random_model, random_objective
from random_routes import small_routes
from regimes import REGIMES
from schedules import random_schedule

from tdsolve.decomp.methods import METHODS as DECOMPOSITIONS
from tdsolve.generators.families import _cliques
from tdsolve.model.constraints.meta import MetaConstraint
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Var
from tdsolve.presolve.rules import KEEP_ONE
from tdsolve.solving.options import CONSISTENCIES, HEURISTICS, METHODS

# Around the edges of a word of bits, of a C int, and of the arithmetic that is allowed.
_FAR = [
    sign * 2**power + near for sign in (1, -1) for power in (6, 15, 31, 32, 58) for near in (-1, 0)
]


@dataclass
class Case:
    """Each of `runs` is the keyword arguments of Options. A mid-sized case has no brute force."""

    family: str
    model: Model
    runs: list[dict]
    regimes: list[str] = field(default_factory=list)
    weights: int | None = None  # the seed of random weights, for a weighted count as well
    controls: int | None = None  # the seed of random choices and a hint, for runs with them as well
    search: int | None = None  # the seed of random search annotations

    @property
    def mid_sized(self):
        return self.family in ("cliques", "mixed tree")


def _far_model(rng):
    values = sorted([*rng.sample(_FAR, 3), 0, 1])
    domains = [Domain.of(rng.sample(values, rng.randint(2, 3))) for _ in range(rng.randint(3, 5))]
    return model_on(rng, domains, values=values)


def _wide_model(rng):
    """One domain fills a word of bits, or several."""
    size, low = rng.choice([63, 64, 65, 128, 129]), rng.choice([0, -1, -62, -63])
    domains = [random_domain(rng, -1, 3, 3) for _ in range(2)]
    domains.insert(rng.randrange(3), Domain.between(low, low + size - 1))
    edges = {low, *range(low + 62, low + 66), low + size - 1} - {0, 1, 2}
    return model_on(rng, domains, values=sorted([0, 1, 2, *rng.sample(sorted(edges), 2)]))


def _mixed_tree(rng):
    """Every kind of constraint, on a tree of small bags, around a planted solution or near one."""
    count = rng.randint(14, 32)
    domains = [rng.choice([Domain.between(0, 2), random_domain(rng, -1, 3)]) for _ in range(count)]
    planted = [rng.choice(list(domain)) for domain in domains]
    model, bags = model_of(domains), [[0]]
    for x in range(1, count):
        parent = rng.choice(bags[-4:])
        bags.append([*rng.sample(parent, min(len(parent), rng.randint(1, 3))), x])
        maker = rng.choice(list(MAKERS.values()))
        for _ in range(12):
            constraint = maker(Source(rng, map(Var, bags[-1])))
            if constraint.holds(planted) or rng.random() < 0.002:
                model.add(constraint)
                break
    terms = variables(count)
    coeffs = tuple(rng.randint(-3, 5) for _ in terms)
    whole = Objective(
        rng.random() < 0.5, rng.choice(["sum", "sum", "maximum", "minimum"]), terms, coeffs
    )
    model.objective = rng.choice([None, whole, whole, random_objective(rng, terms)])
    return model


def _hard_cliques(rng):
    """Tight enough that restarts, merges and eviction really happen."""
    values, width = rng.randint(3, 4), rng.randint(4, 6)
    forbidden = round(values**2 * rng.uniform(0.5, 1.3) / width)
    shape = rng.randint(30, 60), values, width, rng.randint(2, width - 1), forbidden
    return _cliques(rng, *shape, rng.random() < 0.7, rng.random() < 0.4)


_FAMILIES = {
    "schedules": (4, random_schedule),
    "routes": (1, small_routes),
    "small": (55, lambda rng: random_model(rng, most_tuples=400)),
    "reified": (10, lambda rng: random_model(rng, [MetaConstraint], most_tuples=400)),
    "cost functions": (7, random_network),
    "cost variables": (3, random_hidden_network),
    "far values": (12, _far_model),
    "wide domain": (4, _wide_model),
    "mixed tree": (3, _mixed_tree),
    "cliques": (1, _hard_cliques),
}


def _random_run(rng, method, mid_sized=False):
    run = {"method": method, "seed": rng.randrange(3)}
    choices = [
        ("decomposition", 0.3 * (method in ("auto", "btd", "tc")), DECOMPOSITIONS),
        ("rewrite", 0.2, [False]),
        ("consistency", 0.3, CONSISTENCIES),
        ("heuristic", 0.25, list(HEURISTICS.places)),
        ("presolve", 0.4, [frozenset(rng.sample(sorted(KEEP_ONE), n)) for n in (0, 4, 6)]),
        ("workers", 0.06, [2, 2, 3]),
        ("max_separator", 0.1 * (not mid_sized), [0, 1, 2]),
        ("memory_limit", 0.3 * (method in ("btd", "cutset")), [300_000 if mid_sized else 1]),
    ]
    run.update({name: rng.choice(among) for name, odds, among in choices if rng.random() < odds})
    return run


def random_case(seed):
    rng = random.Random(seed)
    [family] = rng.choices(list(_FAMILIES), [weight for weight, _ in _FAMILIES.values()])
    case = Case(family, _FAMILIES[family][1](rng), [])
    if case.mid_sized:
        methods = "tc", "auto", "btd", "sat", "lcg"
        case.runs = [_random_run(rng, method, True) for method in methods]
    else:
        case.runs = [_random_run(rng, method) for method in rng.sample(METHODS, 2)]
    case.regimes = [name for name in REGIMES if rng.random() < 0.15]
    if case.mid_sized and "wide bags" in case.regimes:
        case.regimes.remove("wide bags")  # in one bag, 10^13 solutions are counted one by one
    if not case.mid_sized and rng.random() < 1 / 6:
        case.weights = seed
    if not case.mid_sized and rng.random() < 1 / 3:
        case.controls = seed
    if rng.random() < 1 / 5:
        case.search = seed
    return case

import random
from itertools import pairwise

import pytest
from harness import _Probe, brute_force, check_many, model_of, random_domain, variables
from random_models import MAKERS, Source

from tdsolve import _catalogue, parameters
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.build import build_engine
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.comparison import AllDifferent, AllDifferentLists, AllDifferentMatrix
from tdsolve.model.constraints.connection import Channel, ChannelValue, Circuit
from tdsolve.model.constraints.counting import (
    Cardinality,
    Count,
    MultisetEqual,
    NValues,
    ValueCount,
)
from tdsolve.model.constraints.generic import Mdd, Regular, Transition
from tdsolve.model.constraints.packing import BinPacking, Cumulative, NoOverlap
from tdsolve.model.constraints.runs import (
    ConsecutiveOnes,
    ConsecutiveValues,
    DifferentConsecutiveLengths,
)
from tdsolve.model.domain import Domain
from tdsolve.model.terms import Call
from tdsolve.rewrite import flatten
from tdsolve.rewrite.builder import Infeasible
from tdsolve.rewrite.globals import automata

CLASSES = [
    *(AllDifferent, AllDifferentLists, AllDifferentMatrix, Regular, Mdd),
    *(Count, NValues, Cardinality, ValueCount, MultisetEqual, BinPacking),
    *(Channel, ChannelValue, Circuit, Cumulative, NoOverlap),
    *(ConsecutiveOnes, ConsecutiveValues, DifferentConsecutiveLengths),
]
each_class = pytest.mark.parametrize("cls", CLASSES, ids=lambda cls: cls.__name__)
between = Domain.between


def models(make, count=5, odd=0.2, low=-1, high=3, most=4):
    """Models of one constraint, which most often have a solution."""

    def draw(rng):
        for _ in range(4):
            domains = [random_domain(rng, low, high, most) for _ in range(count)]
            model = model_of(domains, make(Source(rng, variables(count), odd)))
            if brute_force(model):
                break
        return model

    return draw


def engine_for(model, consistency="auto"):
    flat = flatten.flatten(model, consistency, Deadline()).model
    return build_engine(flat, consistency, Deadline())


def check_narrowed(make, wide, count, **options):
    """Declares `wide` domains, narrows them to those of the model, and runs the harness."""
    for seed in range(count):
        rng = random.Random(seed)
        model = make(rng)
        declared = model_of([domain | wide(rng) for domain in model.domains], *model.constraints)
        solutions = brute_force(model)
        try:
            engine = engine_for(declared, options.get("consistency", "auto"))
        except Infeasible:
            assert not solutions, model
            continue
        store, alive = engine.store, True
        for x, domain in enumerate(model.domains):
            alive = alive and store.set_min(x, domain.low) and store.set_max(x, domain.high)
            for value in between(domain.low, domain.high) - domain:
                alive = alive and store.remove(x, value)
        probe = _Probe(model, engine, options.get("promise"))
        assert alive or not solutions, model
        if alive and probe.settle(solutions):
            for _ in range(4):
                probe.dive(rng, solutions)
            probe.try_full_assignments(rng, solutions)


def several_words(rng):
    return rng.choice(
        [between(-rng.randint(55, 70), 70), Domain.of(rng.sample(range(-99, 99), 70))]
    )


def on_intervals(make):
    def draw(rng):
        model = make(rng)
        return model_of([between(d.low, d.high) for d in model.domains], *model.constraints)

    return draw


def fixpoint(domains, constraint, consistency="auto"):
    engine = engine_for(model_of(domains, constraint), consistency)
    return engine.propagate() and [engine.store.domain(x) for x in range(len(domains))]


@each_class
@pytest.mark.parametrize("consistency", ["auto", "bc"])
def test_any_arguments(cls, consistency):
    check_many(models(MAKERS[cls]), count=25, consistency=consistency)


@each_class
def test_domains_of_several_words(cls):
    check_narrowed(models(MAKERS[cls], odd=0), several_words, 4)


@each_class
def test_vast_domains(cls):
    make = on_intervals(models(MAKERS[cls], count=4, odd=0, low=0))
    check_narrowed(make, lambda rng: rng.choice([between(-(10**12), 10**12), Domain()]), 12)


@pytest.mark.parametrize(
    "cls", [AllDifferent, Regular, Mdd, ConsecutiveOnes, ConsecutiveValues], ids=str
)
def test_arc_consistency(cls):
    check_many(models(MAKERS[cls], odd=0), count=40, promise="ac")


def shifted_all_different(s):
    terms = tuple(Call("add", (var, s.pick(0, 0, 1, -2))) for var in s.scope)
    return AllDifferent(terms, s.pick((), (), (2,)))


def test_matching_on_shifted_terms():
    make = models(shifted_all_different, count=6, low=0, high=5)
    check_many(make, count=40, promise="ac")
    check_narrowed(make, several_words, 15, promise="ac")


def test_hall_intervals():
    make = models(lambda s: AllDifferent(shifted_all_different(s).terms), low=0, high=4)
    check_many(make, count=25, consistency="bc", promise="bc")
    check_narrowed(on_intervals(make), lambda rng: between(-(2**60), 2**60), 10, promise="bc")


def test_large_permutations_give_a_value_to_its_only_holder(monkeypatch):
    monkeypatch.setattr(parameters, "MATCHING_MAX_PERMUTATION", 0)
    check_many(models(lambda s: AllDifferent(s.terms(5)), odd=0, low=0, high=4, most=5), count=30)
    domains = [between(0, 3), *[between(0, 2)] * 3]
    assert fixpoint(domains, AllDifferent(variables(4)))[0] == between(3, 3)


def test_count_is_arc_consistent():
    def make(s):
        return Count(s.terms(4), s.some_values(1, 2), Condition("eq", s.variable()))

    check_many(models(make, odd=0), count=40, promise="ac")


def test_one_condition_binds_only_the_used_bins():
    def make(s):
        return BinPacking(s.terms(4), s.numbers(4, 1, 3), s.condition(0, 5))

    check_many(models(make, odd=0, low=0, high=2), count=60)


def test_channels_are_arc_consistent():
    def make(rng):
        domains = [between(0, 2) - Domain.of([rng.randint(0, 6)]) for _ in range(6)]
        return model_of(domains, Channel(variables(6)[:3], variables(6)[3:]))

    check_many(make, count=30, consistency="ac", promise="ac")
    check_many(models(lambda s: ChannelValue(s.terms(4), s.variable()), odd=0), 40, promise="ac")


def test_circuits_on_dense_graphs():
    make = models(lambda s: Circuit(tuple(s.scope)), low=0, high=4, most=5)
    check_many(make, count=30)


def test_a_circuit_stays_in_one_strong_component():
    domains = [Domain.of(d) for d in ([1, 2], [0, 2], [0, 1], [3, 4, 5], [3, 4, 5], [3, 4, 5])]
    assert fixpoint(domains, Circuit(variables(6)))[3:] == [between(v, v) for v in (3, 4, 5)]


@pytest.mark.parametrize("most_compared", [0, 99])
def test_long_lists_are_compared_in_pairs(most_compared, monkeypatch):
    monkeypatch.setattr(parameters, "LISTS_MAX_COMPARED", most_compared)
    monkeypatch.setattr(parameters, "LIST_MAX_CODES", 0)
    check_many(models(MAKERS[AllDifferentLists]), count=25)
    three = models(lambda s: AllDifferentLists((s.terms(3), s.terms(3), s.terms(3))), low=0, high=1)
    check_many(three, count=25)
    check_narrowed(on_intervals(three), lambda rng: between(-(10**9), 10**9), 10)
    two = AllDifferentLists((variables(3), variables(6)[3:]))
    check_many(models(lambda s: two, count=6, low=0, high=1), count=25, promise="ac")


def test_runs_over_many_values(monkeypatch):
    monkeypatch.setattr(parameters, "RUN_COUNTER_MAX_ARCS", -1)
    check_many(models(MAKERS[ConsecutiveValues], low=0, high=2), count=25)


@pytest.mark.parametrize("cls", [Regular, Mdd])
def test_chains_of_tables_are_arc_consistent(cls, monkeypatch):
    def chain(builder, constraint):
        assert automata.as_chain(builder, constraint)

    monkeypatch.setitem(_catalogue.RULES, cls, chain)
    check_many(models(MAKERS[cls], odd=0), count=30, promise="ac")


def test_a_chain_that_would_blow_up_posts_nothing():
    """The 16th letter from the end is 1: a deterministic automaton needs 2^16 states."""
    moves = [Transition("0", 0, "0"), Transition("0", 1, "0"), Transition("0", 1, "1")]
    moves += [Transition(str(i), v, str(i + 1)) for i in range(1, 16) for v in (0, 1)]
    regular = Regular(variables(40), tuple(moves), "0", ("16",))
    builder = flatten.new_builder(model_of([between(0, 1)] * 40), "auto", Deadline())
    assert not automata.as_chain(builder, regular)
    assert (len(builder.domains), builder.model.constraints) == (40, [])
    assert fixpoint([between(0, 1)] * 40, regular)[24] == between(1, 1)


def test_an_automaton_with_layers_of_several_words():
    def make(rng):
        moves = [
            Transition(str(state), value, str((state * 5 + value) % 199))
            for state in range(199)
            for value in range(5)
        ]
        finals = tuple(map(str, rng.sample(range(199), 4)))
        return model_of([between(0, 4)] * 4, Regular(variables(4), tuple(moves), "0", finals))

    check_many(make, count=1, promise="ac")


def test_matching_and_circuits_accept_long_permutations():
    rng = random.Random(0)
    order = rng.sample(range(150), 150)
    successor = dict(pairwise([*order, order[0]]))
    domains = [Domain.of([successor[i], *rng.sample(range(150), 2)]) for i in range(150)]
    for constraint in (AllDifferent(variables(150)), Circuit(variables(150))):
        narrowed = fixpoint(domains, constraint)
        assert all(successor[i] in narrowed[i] for i in range(150))
        assert sum(d.size for d in narrowed) < sum(d.size for d in domains)

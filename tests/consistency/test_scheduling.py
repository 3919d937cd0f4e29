"""The scheduling propagators lose no solution, and deduce all that their rules say."""

import random
from itertools import combinations, pairwise

import pytest
from harness import brute_force, check_many, model_of, variables
from schedules import KINDS, one_machine

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.build import build_engine
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.domain import Domain
from tdsolve.model.flat import OptionalPair
from tdsolve.rewrite.builder import Infeasible
from tdsolve.rewrite.flatten import flatten

between = Domain.between


def fixpoint(domains, constraint, keeps_count=True):
    """The domains after propagation, or None after a failure."""
    try:
        flat = flatten(model_of(domains, constraint), "auto", Deadline(), True, keeps_count).model
    except Infeasible:
        return None
    engine = build_engine(flat, "auto", Deadline())
    return [engine.store.domain(x) for x in range(len(domains))] if engine.propagate() else None


@pytest.mark.parametrize("make", KINDS)
def test_tight_schedules(make):
    check_many(make, count=12)


def test_many_tasks_on_one_machine_use_the_timetable_too(monkeypatch):
    monkeypatch.setattr(parameters, "DISJUNCTIVE_MAX_PAIRED_TASKS", 0)
    check_many(one_machine, count=10)


def test_an_optional_pair():
    def make(rng):
        starts = [between(first, first + rng.randint(0, 3)) for first in rng.choices(range(3), k=2)]
        sizes = [Domain.of(rng.choice([[0, 2], [0, 1, 3], [2], [1, 2]])) for _ in range(2)]
        order = Domain.of(rng.choice([[0], [1], [0, 1]]))
        return [starts[0], sizes[0], starts[1], sizes[1], order]

    for seed in range(100):
        model = model_of(make(random.Random(seed)), OptionalPair(*variables(5)))
        engine, solutions = build_engine(model, "auto", Deadline()), brute_force(model)
        assert engine.propagate() or not solutions
        assert all(engine.store.contains(*item) for row in solutions for item in enumerate(row))


def _subsets(items):
    return [part for size in range(1, len(items) + 1) for part in combinations(items, size)]


def _finish(tasks):
    """A task is its earliest start, its latest end and its length."""
    return max(first + sum(p for a, _, p in tasks if a >= first) for first, _, _ in tasks)


def _raised_by_definition(task, others):
    start, _, length = task
    before = [other for other in others if other[1] - other[2] < start + length]
    after = [part for part in _subsets(others) if _finish([*part, task]) > max(t[1] for t in part)]
    return max([start, *map(_finish, [*after, before] if before else after)])


def test_no_edge_or_detectable_precedence_is_left_at_the_fixpoint():
    outcomes = set()
    for seed in range(150):
        rng = random.Random(seed)
        sizes = [rng.randint(1, 5) for _ in range(6)]
        starts = [between(t, t + rng.randint(3, 16)) for t in rng.choices(range(12), k=6)]
        lengths = [Domain.of([0, size] if i < 2 else [size]) for i, size in enumerate(sizes)]
        x = variables(12)
        left = fixpoint(starts + lengths, NoOverlap(tuple(zip(x[:6])), tuple(zip(x[6:]))))
        outcomes.add(left and (left[:6] != starts, left[6:] != lengths))
        if left is None:
            continue
        forward = [(d.low, d.high + p, p) for d, p in zip(left[:6], sizes, strict=True)]
        for tasks in forward, [(-end, -start, p) for start, end, p in forward]:
            for i, task in enumerate(tasks):
                raised = _raised_by_definition(task, [tasks[j] for j in range(2, 6) if j != i])
                if i >= 2:
                    assert raised == task[0], seed
                else:
                    assert (raised + task[2] > task[1]) == (left[6 + i].high == 0), seed
    assert {None, (True, True), (False, False)} <= outcomes


def test_no_window_is_overloaded_and_each_bound_fits_at_the_fixpoint():
    failures = 0
    for seed in range(150):
        rng = random.Random(seed)
        lengths, heights = (tuple(rng.choices([1, 2, 3, 4], k=8)) for _ in range(2))
        starts = [between(t, t + rng.randint(1, 6)) for t in rng.choices(range(4), k=8)]
        left = fixpoint(starts, Cumulative(variables(8), lengths, heights, Condition("le", 7)))
        failures += left is None
        if left is None:
            continue
        tasks = list(zip(left, lengths, heights, strict=True))
        load = [sum(h for d, p, h in tasks if d.high <= t < d.low + p) for t in range(15)]
        for d, p, h in tasks:
            times = {*range(d.low, d.low + p), *range(d.high, d.high + p)}
            assert all(load[t] + h <= 7 for t in times - set(range(d.high, d.low + p))), seed
        for a, b in combinations(range(15), 2):
            inside = [h * min(p, d.size - 1) for d, p, h in tasks if a <= d.low and d.high + p <= b]
            assert sum(inside) + sum(load[a:b]) <= 7 * (b - a), seed
    assert 10 < failures < 140


def test_edge_finding_sees_what_no_pair_does():
    tasks = NoOverlap(tuple(zip(variables(3))), ((3,), (3,), (3,)))
    assert fixpoint([between(0, 20), between(1, 5), between(1, 5)], tasks)[0] == between(7, 20)
    assert not fixpoint([between(0, 5)] * 3, tasks)


def test_tall_tasks_are_on_one_machine():
    tasks = Cumulative(variables(4), (3, 3, 3, 3), (6, 6, 5, 1), Condition("le", 10))
    domains = [between(0, 20), between(1, 5), between(1, 5), between(0, 20)]
    assert fixpoint(domains, tasks)[0] == between(7, 20)


def test_energy_raises_the_limit():
    *origins, limit = variables(6)
    tasks = Cumulative(tuple(origins), (2,) * 5, (3,) * 5, Condition("le", limit))
    assert fixpoint([*[between(0, 2)] * 5, between(0, 20)], tasks)[5] == between(8, 20)


@pytest.mark.parametrize("keeps_count", [False, True])
@pytest.mark.parametrize("unit", [1, 10**6])
def test_an_optional_task_with_no_place_is_absent_and_keeps_its_starts(unit, keeps_count):
    start, size, flag = variables(3)
    origins, lengths, flags = (start, 2 * unit, 6 * unit), (size, unit, unit), (flag, 1, 1)
    for tasks in [
        NoOverlap(tuple(zip(origins)), tuple(zip(lengths)), presences=flags),
        Cumulative(origins, lengths, (2, 2, 2), Condition("le", 3), presences=flags),
        NoOverlap(
            tuple(zip(origins, flags, strict=True)),
            ((size, 3), (unit, 3), (unit, 3)),
            presences=flags,
        ),
    ]:
        # Only the timetable tries one gap after another.
        latest = 6 * unit if isinstance(tasks, Cumulative) else 2 * unit
        domains = [between(0, latest), between(4 * unit, 5 * unit), between(0, 1)]
        assert fixpoint(domains, tasks, keeps_count) == [*domains[:2], between(0, 0)]


def test_a_timetable_on_a_vast_horizon():
    unit = 10**12
    domains = [between(unit, 2 * unit), between(0, 9 * unit), between(0, 5)]
    origins, limit = variables(2), variables(3)[2]
    tasks = Cumulative(origins, (3 * unit, 3 * unit), (3, 4), Condition("le", limit))
    assert fixpoint(domains, tasks)[1:] == [between(4 * unit, 9 * unit), between(4, 5)]


def test_lengths_whose_sum_passes_64_bits():
    count, length = 20, 2**60
    origins = variables(count)
    machine = NoOverlap(tuple(zip(origins)), ((length,),) * count)
    resource = Cumulative(origins, (length,) * count, (1,) * count, Condition("le", count - 1))
    assert not fixpoint([between(0, length - 1)] * count, machine)
    assert not fixpoint([between(0, length - 1)] * count, resource)
    assert fixpoint([between(0, length)] * count, resource)


def test_boxes_must_fit_in_their_room():
    boxes = NoOverlap(tuple(pairwise(variables(10)))[::2], ((2, 2),) * 5)
    assert not fixpoint([between(0, 2)] * 10, boxes)

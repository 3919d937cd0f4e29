"""Interval variables and optional tasks, against schedules that are checked time by time."""

import pickle
import random
from itertools import product

import pytest

import tdsolve
from tdsolve import constraints as c

HORIZON = range(-1, 9)


def _tasks(problem, rng, count, prefix):
    """Intervals of every form, and for each the (start, size, presence) of its solutions."""
    intervals, choices = [], []
    for i in range(count):
        starts = rng.sample(range(4), rng.randint(1, 2))
        sizes = rng.choice([[1], [2], [3], [0, 2], [-1, 1]])
        presences = rng.choice([[1], [0, 1], [0, 1], [0]])
        ends = rng.choice([None, None, [2, 3]])
        parts = [values[0] if len(values) == 1 else values for values in (starts, sizes, presences)]
        intervals.append(problem.interval(f"{prefix}{i}", *parts[:2], ends, presence=parts[2]))
        choices.append(
            [
                (start, size, present)
                for start, size, present, end in product(starts, sizes, presences, ends or [None])
                if not present or (size >= 0 and end in (None, start + size))
            ]
        )
    return intervals, choices


def _runs(task, time):
    start, size, present = task
    return present and start <= time < start + size


def _counts(problem, tmp_path):
    problem.write(tmp_path / "tasks.xml")
    forms = problem, tdsolve.load(tmp_path / "tasks.xml"), pickle.loads(pickle.dumps(problem))
    return {tdsolve.count(form) for form in forms}


@pytest.mark.filterwarnings("ignore:a constraint has no variable")
@pytest.mark.parametrize("seed", range(12))
def test_counts_on_one_resource(seed, tmp_path):
    rng, problem = random.Random(seed), tdsolve.Problem()
    tasks, choices = _tasks(problem, rng, 3, "t")
    heights, limit = ([1, 1, 1], 1) if seed % 2 else ([2, 1, 2], 3)
    problem.add(c.no_overlap(tasks) if seed % 2 else c.cumulative(tasks, heights, limit))
    expected = sum(
        all(
            sum(h * _runs(t, time) for t, h in zip(row, heights, strict=True)) <= limit
            for time in HORIZON
        )
        for row in product(*choices)
    )
    assert _counts(problem, tmp_path) == {expected}


@pytest.mark.parametrize("seed", range(8))
def test_counts_of_rectangles(seed, tmp_path):
    rng, problem = random.Random(seed), tdsolve.Problem()
    (across, first), (down, second) = _tasks(problem, rng, 2, "x"), _tasks(problem, rng, 2, "y")
    problem.add(c.no_overlap(across, down))

    def meet(a, b):
        return any(_runs(a, time) and _runs(b, time) for time in HORIZON)

    expected = sum(not (meet(a, b) and meet(u, v)) for a, b, u, v in product(*first, *second))
    assert _counts(problem, tmp_path) == {expected}


def test_an_empty_task_may_be_kept_out_of_another(tmp_path):
    problem = tdsolve.Problem()
    point = problem.interval("point", range(5), 0, presence=[0, 1])
    problem.add(c.no_overlap([point, problem.interval("long", 0, 4)], zero_ignored=False))
    assert _counts(problem, tmp_path) == {5 + 2}  # anywhere if absent, and else at 0 or 4


def test_alternatives_share_a_start():
    problem = tdsolve.Problem()
    start = problem.array("start", 3, range(20))
    machine = problem.array("machine", 3, ["slow", "fast"])
    for name, size in ("slow", 5), ("fast", 2):
        tasks = [
            problem.interval("task", s, size, presence=m == name)
            for s, m in zip(start, machine, strict=True)
        ]
        problem.add(c.no_overlap(tasks))
    problem.minimize(
        c.maximum(s + 2 + 3 * (m == "slow") for s, m in zip(start, machine, strict=True))
    )
    assert tdsolve.solve(problem).objective == 5


def test_presences_beside_plain_lists():
    problem = tdsolve.Problem()
    used = dict(zip("abc", problem.array("used", 3, [0, 1]), strict=True))
    starts, sizes = {"c": 2, "a": 0, "b": 1}, {"a": 2, "b": 2, "c": 1}
    problem.add(c.no_overlap(starts, sizes, presences=used))
    assert tdsolve.count(problem) == 5  # b goes with neither of the others
    problem.add(c.cumulative(starts, sizes, {"a": 1, "b": 1, "c": 2}, 1, presences=used))
    assert tdsolve.count(problem) == 3


def test_the_ways_to_pass_intervals():
    problem = tdsolve.Problem()
    tasks = {name: problem.interval(name, range(3), 2) for name in "ab"}
    problem.add(c.no_overlap([]), c.cumulative([], [], 0), c.no_overlap(tasks))
    problem.add(c.cumulative(tasks, heights={"b": 1, "a": 2}, limit=2), tasks["a"].size == 2)
    assert [s[tasks["a"].start] + s["b_start"] for s in tdsolve.solutions(problem)] == [2, 2]


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda p, t: p.interval(t.start, 2, 3), "name of an interval comes first"),
        (lambda p, t: p.interval("u", range(3), 2, presence=range(3)), "must be 0 or 1"),
        (lambda p, t: p.interval("u", range(3), 2, presence=t.start), "must be 0 or 1"),
        (lambda p, t: p.interval("u", range(3), ["long"]), "not a symbol"),
        (lambda p, t: p.interval("u", range(3), 2.5), "expected an integer"),
        (lambda p, t: p.interval("t", range(3), 2), "t_start is taken"),
        (lambda p, t: c.no_overlap([t.start]), "expected an interval"),
        (lambda p, t: c.no_overlap([t], [3]), "expected an interval"),
        (lambda p, t: c.no_overlap([t], [t, t]), "as many intervals"),
        (lambda p, t: c.no_overlap([t], presences=[1]), "their own presences"),
        (lambda p, t: c.no_overlap([t.start], [1], presences=[]), "as many presences"),
        (lambda p, t: c.cumulative([t.start], [1], [1]), "expected an interval"),
        (lambda p, t: c.cumulative([t], [1]), "write cumulative"),
        (lambda p, t: c.cumulative([t], [1, 2], 3), "of one length"),
    ],
)
def test_a_mistake_is_named_and_declares_nothing(mistake, message):
    problem = tdsolve.Problem()
    task = problem.interval("t", range(3), 2)
    with pytest.raises(tdsolve.InputError, match=message):
        mistake(problem, task)
    assert len(problem.variables) == 1

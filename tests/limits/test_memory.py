"""When the memory runs out, `auto` drops a strategy, or the run stops with what it has."""

import json
import os
import re
import subprocess
import sys
from threading import Thread

import pytest
from harness import new_query
from teamwork import QUEENS, queens, start_at_once

import tdsolve
import tdsolve.solving.strategies.portfolio
from tdsolve._native import system
from tdsolve._native.deadline import Deadline
from tdsolve._native.memory import MemoryWatch, OutOfMemory
from tdsolve._native.rows import RowSorter
from tdsolve.api.run import Run
from tdsolve.generators.families import generate
from tdsolve.model.constraints.generic import Table
from tdsolve.parallel.worker import Worker
from tdsolve.solving import memory
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.strategies.base import GeneratorStrategy, Outcome
from tdsolve.solving.strategies.schedule import ScheduledStrategy

MB = 1 << 20


@pytest.fixture
def resident(monkeypatch):
    """The process seems to hold the sum of this dict's values, in MB."""
    held = {}
    monkeypatch.setattr(system, "usage", lambda: system.Usage(sum(held.values()) * MB, 0, 0))
    return held


def test_the_limit_counts_only_the_runs_own_growth(resident):
    watch = MemoryWatch(10 * MB)
    resident["the caller's"] = 500
    with watch.counting():
        resident["tables"] = 9
        watch.check()
        with pytest.raises(OutOfMemory, match=r"limit of 10\.0 MB"):
            watch.check(2 * MB)
    resident["the caller's"] = 900
    watch.check()


@pytest.mark.parametrize(("inherited", "workers", "left"), [(4, 4, 20), (20, 2, 20), (40, 0, 60)])
def test_forked_workers_fit_in_the_limit_together(resident, inherited, workers, left):
    watch = MemoryWatch(100 * MB)
    with watch.counting():
        resident["model"] = inherited
        with watch.forking(4) as fitting:
            assert fitting == workers and watch.fits(left * MB) and not watch.fits(left * MB + 1)


def test_another_threads_memory_is_not_the_runs():
    watch, kept = MemoryWatch(20 * MB), []
    with watch.counting():
        thread = Thread(target=lambda: kept.append(bytearray(b"x") * (40 * MB)))
        thread.start()
        thread.join()
        assert watch.fits(0)
        kept.append(bytearray(b"x") * (40 * MB))
        assert not watch.fits(0)


def test_an_array_is_refused_before_it_is_allocated(resident):
    with MemoryWatch(MB).counting(), pytest.raises(OutOfMemory):
        RowSorter(1, Deadline()).add_all(zip(range(10**6)))


def test_the_row_sorter_sorts_and_drops_repeats():
    rows = [(i * 7 % 11 - 5, -(i % 3) << 60) for i in range(100)]
    for count in 0, 1, 2, 37, 100:
        packed = RowSorter(2, Deadline()).add_all(rows[:count]).packed()
        assert list(Table(2, packed, False)) == sorted(set(rows[:count]))


class Growing(GeneratorStrategy):
    """Takes a megabyte in each turn, and finishes the query once it holds what it needs."""

    def __init__(self, query, resident, name, needs, ends_soon=False, is_complete=True):
        super().__init__(query)
        self.name, self.ends_soon, self.is_complete = name, ends_soon, is_complete
        self._resident, self._needs, self.starts = resident, needs, 0

    def step(self, effort):
        self.query.deadline.spend_effort(1)
        return super().step(0)

    def release(self):
        super().release()
        self._resident[self.name] = 0

    def work(self):
        self.starts += 1
        for size in range(self._needs):
            self._resident[self.name] = size
            self.query.deadline.memory.check()
            yield
        return Outcome.EXHAUSTED


@pytest.mark.parametrize(
    ("members", "winner", "starts"),
    [
        ({"a": (999,), "b": (90,)}, "b", None),
        ({"a": (90,), "b": (999,)}, "a", None),
        ({"a": (90, True), "b": (95,)}, "a", {"b": 1}),
        ({"a": (999, True), "b": (95,)}, "b", {"b": 2}),
        ({"a": (999,), "b": (999,)}, None, None),
        ({"a": (999,), "b": (10**9, False, False)}, None, None),
    ],
)
def test_auto_finds_the_strategy_that_fits_alone(resident, monkeypatch, members, winner, starts):
    query = new_query(generate("queens"), Task.DECIDE)
    query.deadline.memory = MemoryWatch(100 * MB)
    made = {name: Growing(query, resident, name, *traits) for name, traits in members.items()}
    monkeypatch.setattr(
        tdsolve.solving.strategies.portfolio,
        "schedule_for",
        lambda _: [ScheduledStrategy(0, lambda s=s: s) for s in made.values()],
    )
    portfolio = tdsolve.solving.strategies.portfolio.Portfolio(query)
    if winner is None:
        with pytest.raises(OutOfMemory):
            portfolio.step(10**6)
    else:
        portfolio.step(10**6)
        assert query.finished and portfolio.name == winner
        assert all(made[name].starts == number for name, number in (starts or {}).items())


def test_what_a_dropped_strategy_leaves_resident_does_not_stop_the_rest(resident, monkeypatch):
    query = new_query(generate("queens"), Task.DECIDE)
    query.deadline.memory = MemoryWatch(100 * MB)
    large, small = Growing(query, resident, "large", 999), Growing(query, resident, "small", 3)
    large.release = lambda: None
    schedule = [ScheduledStrategy(0, lambda: large), ScheduledStrategy(99, lambda: small)]
    monkeypatch.setattr(tdsolve.solving.strategies.portfolio, "schedule_for", lambda _: schedule)
    tdsolve.solving.strategies.portfolio.Portfolio(query).step(10**6)
    assert query.finished and resident["large"] >= 100


@pytest.mark.parametrize("task", ["optimise", "count", "marginals"])
def test_the_answer_is_right_wherever_one_strategy_runs_out(monkeypatch, task):
    model = generate("colouring", rows=3, columns=4, costs=True)

    def answer():
        run = Run(model, Options())
        if task == "marginals":
            return run.marginals()
        run.solve() if task == "optimise" else run.count()
        return run.finished, run.best()[1], run.counted()

    def fail(*_, **__):
        raise MemoryError

    expected = answer()
    places = ["solving.strategies.planning.Planner._plan", "tc.elimination.BucketElimination._join"]
    for place in places + ["solving.strategies.btd.Btd.set_up"] * (task != "marginals"):
        with monkeypatch.context() as patch:
            patch.setattr(f"tdsolve.{place}", fail)
            assert answer() == expected


def test_records_give_way_before_the_limit_does(monkeypatch):
    model = generate("colouring", rows=3, columns=4)
    monkeypatch.setattr("tdsolve.btd.goods._FIRST_CHECK", 1)
    evictions = []
    for fits in True, False:
        monkeypatch.setattr(MemoryWatch, "fits", lambda self, extra, fits=fits: fits or not extra)
        monkeypatch.setattr(MemoryWatch, "check", lambda *_: None)
        run = Run(model, Options(method="btd"))
        run.count()
        assert run.counted() == 1122  # the 3-colourings of a 3 by 4 grid
        evictions.append(run.strategy.searches[0].records.evictions)
    assert evictions[0] == 0 < evictions[1]


def test_what_the_caller_keeps_or_asked_for_is_not_held_to_the_limit(resident, monkeypatch):
    monkeypatch.setattr(memory, "LEAST_ROOM", 0)
    run, found = queens(8, memory_limit=1), 0
    for found, _ in enumerate(run.solutions(), 1):
        resident["the caller's"] = found
        run.deadline.memory.check()
    assert found == QUEENS[8]
    run = queens(4, memory_limit=1)
    next(run.samples(2000))
    with run.deadline.memory.counting():
        assert run.deadline.memory.fits(MB)


@pytest.fixture
def costs(cli, tmp_path):
    cli("generate", "colouring", "--rows", 3, "--columns", 4, "--costs", "-o", tmp_path / "c.xml")
    return tmp_path / "c.xml"


def fail_in(monkeypatch, place, error=MemoryError):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(f"tdsolve.{place}", fail)


@pytest.mark.parametrize(
    ("place", "line", "expected"),
    [
        ("formats.parse_model", "solve", "s UNKNOWN"),
        ("solving.prepared_model.flatten", "solve --json", '"status": "UNKNOWN"'),
        ("solving.strategies.btd.Btd.impose_bound", "solve --method mac", "s SATISFIABLE\nv <"),
        ("solving.strategies.sat._EncodedCost.limit", "solve --method sat", "s SATISFIABLE\nv <"),
        (
            "solving.strategies.btd.Btd.impose_bound",
            "solve --method mac --workers 2",
            "s SATISFIABLE\nv <",
        ),
        ("solving.strategies.btd.Btd.tree", "solve --all --json", '"complete": false'),
        ("solving.strategies.btd.Btd.tree", "count --method btd", "^>= 0\n$"),
        ("solving.prepared_model.flatten", "sample", "after 0 of 1 samples"),
        ("api.explain.MusFinder._refute", "explain", "s UNKNOWN"),
        ("decomp.methods.tree_of", "decompose", "s UNKNOWN"),
        ("solving.model_statistics.prepare", "info", "(?s)width .*cut short"),
    ],
)
def test_a_command_prints_what_it_has(cli, costs, monkeypatch, place, line, expected):
    start_at_once(monkeypatch)
    fail_in(monkeypatch, place)
    code, out, err = cli(*line.split(), costs)
    assert code == 0 and re.search(expected, out) and ("--json" not in line or json.loads(out))
    assert err == "warning: stopped early: out of memory: the system allows no more\n"


@pytest.mark.parametrize(
    "error", [MemoryError, ImportError("a.so: failed to map segment from shared object")]
)
def test_the_library_returns_its_best_solution_or_raises(costs, monkeypatch, error):
    problem = tdsolve.load(costs)
    fail_in(monkeypatch, "solving.strategies.btd.Btd.impose_bound", error)
    result = tdsolve.solve(problem, method="mac")
    assert result.status == "SATISFIABLE" and result.bound < result.objective
    fail_in(monkeypatch, "solving.strategies.btd.Btd.set_up", error)
    with pytest.raises(tdsolve.LimitError, match="out of memory"):
        tdsolve.solve(problem, method="mac")


def test_dying_workers_do_not_cost_the_solution(cli, costs, monkeypatch):
    run = Worker.run

    def one_solution_then_die(self, order):
        if order.upper_bound is not None:
            os._exit(1)
        return run(self, order._replace(seconds=0))

    start_at_once(monkeypatch)
    monkeypatch.setattr(Worker, "run", one_solution_then_die)
    code, out, err = cli("solve", costs, "--method", "mac", "--workers", 2)
    assert code == 0 and "s SATISFIABLE\nv <" in out and "workers died" in err


@pytest.mark.parametrize("megabytes", [30, 70])
def test_cadical_is_stopped_before_it_can_abort(megabytes):
    script = f"""
import resource, tdsolve, tdsolve.api.solve, tdsolve.solving.strategies.sat
from tdsolve._native.system import usage
problem = tdsolve.Problem()
problem.add(tdsolve.constraints.circuit(problem.array("x", 200, range(200))))
resource.setrlimit(resource.RLIMIT_AS, (usage().mapped + ({megabytes} << 20),) * 2)
try:
    print(tdsolve.solve(problem, method="sat", time_limit=1).status)
except tdsolve.LimitError:
    print("stopped")
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.strip() in ("stopped", "SATISFIABLE", "UNKNOWN")

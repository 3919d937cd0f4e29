"""Signals, limits and outputs that fail: a command ends with what it knows, or with one error."""

import gc
import json
import os
import pty
import re
import resource
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pkgutil import resolve_name

import pytest
from teamwork import children, start_at_once

import tdsolve
from tdsolve.cli import execute
from tdsolve.cli.signals import watch
from tdsolve.comparison.jobs import run_job

TDSOLVE = [sys.executable, "-m", "tdsolve"]
FILES = {
    "small.xml": "colouring --rows 3 --columns 4",
    "costs.xml": "colouring --rows 3 --columns 4 --costs",
    "odd.xml": "parity --rows 2 --columns 3",
    "hard.xml": "parity --rows 20 --columns 20",
    "many.xml": "chain --variables 3000",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    for name, family in FILES.items():
        execute(["generate", *family.split(), "-o", str(folder / name)])
    return folder


@pytest.fixture(autouse=True)
def nothing_is_left_behind(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in FILES:
        (tmp_path / name).symlink_to(folder / name)
    before = set(children())
    handler = signal.signal(
        signal.SIGINT, signal.default_int_handler
    )  # ignored in a background job
    yield
    assert signal.signal(signal.SIGINT, handler) == signal.default_int_handler
    assert set(children()) <= before and not list(tmp_path.glob(".*"))


def time_is_up():
    watch._end = 0
    signal.raise_signal(signal.SIGALRM)


STOPS = {
    "Ctrl-C": lambda: signal.raise_signal(signal.SIGINT),
    "SIGTERM": lambda: signal.raise_signal(signal.SIGTERM),
    "time limit": time_is_up,
}


@pytest.fixture
def stop_in(monkeypatch):
    """Makes a stop come when a function is called. Returns a list that shows that it came."""

    def arrange(place, stop):
        original, came = resolve_name(f"tdsolve.{place}"), []

        def stopped(*arguments, **keywords):
            if not came:
                came.append(place)
                STOPS[stop]()
            return original(*arguments, **keywords)

        monkeypatch.setattr(f"tdsolve.{place}", stopped)
        return came

    return arrange


UNKNOWN = "(?m)^s UNKNOWN$"
PHASES = [
    ("formats.parse_model", "solve small.xml", UNKNOWN),
    ("formats.parse_model", "solve small.xml --all --json", '"solutions": .., "complete": false'),
    ("formats.parse_model", "count small.xml --marginals", "^>= 0\n$"),
    ("formats.parse_model", "sample small.xml -n 2", "after 0 of 2 samples\ns UNKNOWN"),
    ("formats.parse_model", "explain odd.xml", UNKNOWN),
    ("formats.graph_input._sized_graph_of", "decompose small.xml --draw t.dot", UNKNOWN),
    ("solving.prepared_model.flatten", "solve costs.xml --json", '"status": "UNKNOWN"'),
    ("presolve.rules.presolve", "count small.xml", "^>= 0\n$"),
    ("decomp.methods.tree_of", "decompose small.xml --json", '"width": null'),
    ("solving.strategies.btd.Btd.tree", "solve small.xml --method btd", UNKNOWN),
    (
        "solving.query.Query.raise_lower_bound",
        "solve costs.xml --method mac",
        "(?s)^o .*s SATISFIABLE\nv <",
    ),
    ("tc.elimination.SumProductElimination._eliminate", "count small.xml --method tc", "^>= 0\n$"),
    ("sat.encoder.Encoder.encode", "count small.xml --method sat", "^>= 0\n$"),
    ("sat.solver.Solver._search", "solve small.xml --method sat", UNKNOWN),
    ("api.explain.MusFinder._shrink", "explain odd.xml", "the smallest conflict so far"),
    ("cli.output._print", "solve small.xml --all", "^v .*>\nc solutions >= 1\n"),
    ("cli.output._print", "solve small.xml --all --json", '}], "complete": false'),
    ("cli.output._print", "sample small.xml -n 3", "^v .*>\nc cut short after 1 of 3"),
    ("api.run.Run.best", "solve costs.xml", "s OPTIMUM FOUND\nv <.*>\n$"),
    ("cli.decompose.format_td", "decompose small.xml", "(?m)^s td "),
    ("cli.output._print", "generate queens", "</instance>\n$"),
]


@pytest.mark.parametrize("stop", STOPS)
@pytest.mark.parametrize(("place", "line", "expected"), PHASES)
def test_a_stop_in_each_phase_gives_what_is_known(cli, stop_in, place, line, expected, stop):
    came = stop_in(place, stop)
    code, out, err = cli(*line.split(), *["--workers", 1] * (not line.startswith("generate")))
    assert came and (code, err) == (0, "")
    assert re.search(expected, out)
    assert "--json" not in line or json.loads(out)


@pytest.mark.parametrize("stop", STOPS)
@pytest.mark.parametrize(
    "place", ["pools.local.LocalPool.collect", "pools.processes.WorkerProcess.send"]
)
def test_a_stop_ends_the_workers(cli, stop_in, monkeypatch, place, stop):
    start_at_once(monkeypatch)
    came = stop_in(f"parallel.{place}", stop)
    code, out, err = cli("solve", "hard.xml", "--workers", 2)
    assert came and (code, err) == (0, "") and re.search(UNKNOWN, out)


@pytest.mark.parametrize(("stop", "code"), [("Ctrl-C", 130), ("SIGTERM", 143)])
@pytest.mark.parametrize(
    ("place", "line"),
    [
        ("api.closure.close", "filter small.xml"),
        ("cli.info.survey", "info small.xml"),
        ("cli.check.read_text", "check small.xml old.dot"),
        ("sat.encoder.Encoder.encode", "convert small.xml old.cnf"),
        ("cli.generate.write_xcsp3", "generate queens -o old.cnf"),
        ("decomp.io.drawing.draw", "decompose small.xml --draw old.dot"),
        ("comparison.processes.wait", "compare small.xml --csv old.csv"),
    ],
)
def test_a_stop_with_nothing_to_show_is_an_error(cli, stop_in, tmp_path, place, line, stop, code):
    old = [tmp_path / name for name in ("old.cnf", "old.dot", "old.csv")]
    for file in old:
        file.write_text("old")
    stop_in(place, stop)
    assert cli(*line.split())[::2] == (code, "error: interrupted\n")
    assert [file.read_text() for file in old] == ["old"] * 3


def test_an_interrupted_comparison_keeps_its_finished_rows(cli, monkeypatch):
    def work(job):
        if job.method == "layered":
            os.kill(os.getppid(), signal.SIGINT)
            time.sleep(60)
        return run_job(job)

    monkeypatch.setattr("tdsolve.cli.compare.run_job", work)
    code, out, _ = cli("compare", "small.xml", "--methods", "mcs,layered,min-fill", "--json")
    errors = [row["error"] for row in json.loads(out)["rows"]]
    assert (code, errors) == (0, [None, "interrupted", "interrupted"])


def test_a_second_signal_is_an_echo_at_first_and_then_gives_up(cli, stop_in, monkeypatch):
    for patience, expected in (60, (0, "")), (-1, (130, "error: interrupted\n")):
        monkeypatch.setattr("tdsolve.cli.signals._AFTER_SIGNAL", patience)
        stop_in("formats.parse_model", "Ctrl-C")
        stop_in("cli.solve._closing_lines", "Ctrl-C")
        assert cli("solve", "small.xml")[::2] == expected


@pytest.mark.parametrize("source", ["import", "finalizer"])
def test_ctrl_c_survives_an_import_and_a_finalizer(cli, monkeypatch, tmp_path, source):
    class Finalized:
        def __del__(self):
            STOPS["Ctrl-C"]()

    def read(*_):
        if source == "import":
            import fragile  # noqa: F401
        else:
            Finalized()
        time.sleep(60)
        raise AssertionError("Ctrl-C was lost")

    (tmp_path / "fragile.py").write_text(
        "import signal\ntry:\n    signal.raise_signal(signal.SIGINT)\n"
        "except BaseException:\n    raise ImportError"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr("tdsolve.formats.parse_model", read)
    assert cli("count", "small.xml") == (0, ">= 0\n", "")


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("method", ["auto", "btd", "mac", "cutset", "tc", "sat"])
def test_a_tiny_memory_limit_gives_the_answer_or_one_error(cli, monkeypatch, method, workers):
    start_at_once(monkeypatch)
    flags = "--method", method, "--workers", workers, "--memory-limit", "0.1K"
    code, out, err = cli("count", "small.xml", *flags)
    if method in ("tc", "sat"):
        assert (code, out, err.count("\n")) == (2, "", 1) and "memory limit" in err
    else:
        assert (code, out) == (0, "1122\n")  # the 3-colourings of a 3 by 4 grid


def test_a_formula_past_the_memory_limit_is_not_written(cli):
    code, _, err = cli("convert", "small.xml", "out.cnf", "--memory-limit", "0.1K")
    assert code == 2 and "memory limit" in err and not os.path.exists("out.cnf")


@pytest.mark.parametrize("out", ["missing/out.dot", "folder.dot"])
@pytest.mark.parametrize(
    "line",
    [
        "convert absent.xml",
        "decompose absent.xml --draw",
        "compare absent.xml --csv",
        "compare absent.xml --html",
        "generate chain --variables 999999999 -o",
    ],
)
def test_an_output_path_is_refused_before_the_work(cli, line, out):
    os.mkdir("folder.dot")
    code, _, err = cli(*line.split(), out)
    assert code == 2 and re.fullmatch(f"error: {out}: cannot write: .*folder.*\n", err)


@pytest.mark.parametrize(
    "line", ["decompose small.xml --draw out.dot", "compare small.xml --methods mcs --csv out.dot"]
)
def test_a_closed_pipe_does_not_cost_the_files(cli, monkeypatch, line):
    def closed(_):
        raise BrokenPipeError

    monkeypatch.setattr("tdsolve.cli.output._print", closed)
    assert cli(*line.split()) == (141, "", "") and os.path.getsize("out.dot")


@contextmanager
def started(line, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    with subprocess.Popen([*TDSOLVE, *line.split()], **streams) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGXCPU])
def test_a_hang_up_and_the_cpu_limit_keep_the_solution(cli, stop_in, monkeypatch, number):
    monkeypatch.setitem(STOPS, "other", lambda: signal.raise_signal(number))
    monkeypatch.setattr("tdsolve.cli.signals._AFTER_SIGNAL", -1)
    monkeypatch.setattr(watch, "_set_timer", lambda: None)
    stop_in("solving.query.Query.raise_lower_bound", "other")
    again = stop_in("api.run.Run.best", "other")  # it is repeated, and must not count as impatience
    code, out, err = cli("solve", "costs.xml", "--method", "mac", "--workers", 1)
    assert again and (code, err) == (0, "") and "s SATISFIABLE\nv <" in out


@pytest.mark.parametrize("workers", [1, 2])
def test_ulimit_t_ends_the_command_with_a_status(workers):
    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (2, 2))

    with started(f"solve hard.xml --method mac --workers {workers}", preexec_fn=limit) as process:
        assert process.wait(60) == 0 and process.stdout.read().endswith(b"s UNKNOWN\n")


def test_a_closed_pipe_ends_the_command_quietly():
    with started("solve many.xml --all") as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (141, b"")


def test_a_signal_ends_a_command_whose_reader_has_stalled():
    with started("generate chain --variables 9000") as process:
        process.stdout.read(1)
        process.terminate()
        assert (process.wait(60), process.stderr.read()) == (143, b"error: interrupted\n")


def test_unbuffered_output_is_whole_despite_signals():
    environment = {**os.environ, "PYTHONUNBUFFERED": "1"}
    with started("generate chain --variables 9000", env=environment) as process:
        process.stdout.read(1)
        process.send_signal(signal.SIGALRM)
        assert process.stdout.read().endswith(b"</instance>\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device that is always full")
@pytest.mark.parametrize("line", ["count small.xml", "--help"])
def test_a_full_disk_is_one_error(line):
    with open("/dev/full", "w") as full, started(line, stdout=full) as process:
        assert process.wait(60) == 2
        assert re.fullmatch(b"error: .*No space left on device\n", process.stderr.read())


def test_a_closed_standard_output_is_one_error():
    with started("count small.xml", preexec_fn=lambda: os.close(1)) as process:
        error = b"error: standard output: cannot write: Bad file descriptor\n"
        assert (process.wait(60), process.stderr.read()) == (2, error)


def test_progress_shows_on_a_terminal_while_the_sat_engine_runs():
    terminal, screen = pty.openpty()
    with started("solve hard.xml --method sat --workers 1", stderr=screen) as process:
        os.close(screen)
        shown = b""
        while not re.search(rb"sat, [1-9].* nodes", shown):
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0 and process.stdout.read().endswith(b"s UNKNOWN\n")
    with suppress(OSError):
        shown += os.read(terminal, 1000)
    os.close(terminal)
    assert shown.endswith(b"\r\x1b[K\r")


@pytest.mark.parametrize("method", ["auto", "btd", "mac", "cutset", "tc", "sat"])
def test_solving_keeps_nothing(method):
    def live_objects_after_solving():
        for name in "small.xml", "costs.xml", "odd.xml":
            problem = tdsolve.load(name)
            tdsolve.solve(problem, method=method)
        del problem
        gc.collect()
        return sum(str(type(thing).__module__).startswith("tdsolve") for thing in gc.get_objects())

    assert live_objects_after_solving() == live_objects_after_solving()

"""Feeds damaged files to the readers: `python tests/support/fuzz.py --seconds 60`.

Each must give a result or one clear error, in little time and memory. What is read must also be
usable: a model is written, reread and solved, and a graph is decomposed. A failure prints its seed,
which `--first SEED --count 1` repeats with the same samples. Its input stays, even after a crash.
"""

import argparse
import faulthandler
import io
import json
import os
import random
import resource
import signal
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import cache
from itertools import combinations, islice
from math import prod
from pathlib import Path

import networkx as nx
from flatzinc_cases import random_flatzinc
from fuzz_mutations import damaged
from fuzz_tdc import check_consistent, compiled_file, damaged_tdc
from harness import brute_force
from random_models import random_model
from weighted import check_weighted, cnf_text, uai_texts

from tdsolve import CompiledProblem
from tdsolve._native.deadline import TimeUp
from tdsolve.api.run import Run
from tdsolve.cli import execute
from tdsolve.decomp import TreeDecomposition
from tdsolve.errors import InputError, LimitError, TdsolveError, UnsupportedError
from tdsolve.formats import limits, load_model, parse_model
from tdsolve.formats.graph_input import load_graph
from tdsolve.formats.pace import format_gr
from tdsolve.formats.source import read_text
from tdsolve.formats.xcsp.solutions import InstantiationWriter
from tdsolve.formats.xcsp.xcsp3.output import write_xcsp3
from tdsolve.model import model as models
from tdsolve.model.constraints import trees
from tdsolve.solving.options import Options

TESTS = Path(__file__).parent.parent
MOST_SECONDS = 5  # of CPU, for one input
MOST_MEMORY = 2 << 30  # of address space
LARGEST_SAMPLE = 8000
_REMARKS = "warning: ", "note: "


class Hang(BaseException):
    pass


def lower_the_limits():
    """An input that stays within the limits is then cheap, and one that escapes them stands out."""
    models.MAX_VARIABLES = trees.MAX_VARIABLES = 2000
    limits.MAX_LIST, limits.MAX_ITEMS = 4000, 40_000


# Undamaged inputs


def samples(folders):
    """The texts of the small instances and graphs in some folders, by reader."""
    found = {"xcsp3": [], "xcsp2": [], "costs": [], "graph": []}
    for path in sorted(path for folder in folders for path in folder.rglob("*.*")):
        if path.is_file() and path.stat().st_size <= LARGEST_SAMPLE:
            text = read_text(path)
            if len(text) <= LARGEST_SAMPLE and (
                {".wcsp", ".cfn"} & set(path.suffixes) or "WCSP" in text
            ):
                found["costs"].append(text)
            elif len(text) <= LARGEST_SAMPLE and "<instance" in text:
                found["xcsp2" if "<domains" in text else "xcsp3"].append(text)
            elif len(text) <= LARGEST_SAMPLE and {".gr", ".col", ".cnf"} & set(path.suffixes):
                found["graph"].append(text)
    return found


@cache
def written_model(seed):
    rng = random.Random(seed)
    while True:
        with suppress(InputError):  # not every model has XML, and not all XML is read
            text = write_xcsp3(random_model(rng, most_tuples=100))
            parse_model([text])
            return text


def random_graph(rng):
    n = rng.randint(1, 9)
    return n, [pair for pair in combinations(range(1, n + 1), 2) if rng.random() < 0.35]


def graph_text(n, edges, kind="tw"):
    row = {"tw": "{} {}\n", "edge": "e {} {}\n", "cnf": "{} -{} 0\n"}[kind]
    extras = "d 2 L2\nv 0.5 1\nn 1 2.5\n" if kind == "edge" else ""
    head = f"c a graph\np {kind} {n} {len(edges)}\n" + extras
    return head + "".join(row.format(*e) for e in edges)


def answer_text(rng, model, solutions):
    values = rng.choice(solutions or [[domain.low for domain in model.domains]])
    cost = model.objective.value(values) if model.objective and solutions else None
    element = InstantiationWriter(model).format(values, [] if cost is None else [cost])
    named = {name: model.shown(x, values[x]) for x, name in enumerate(model.names)}
    forms = [
        element,
        f"{element}\n{element}",
        f"c a solver\no {cost or 0}\ns SATISFIABLE\nv " + element.replace("> <", ">\nv <"),
        "s SATISFIABLE\nv " + " ".join(map(str, named.values())),
        json.dumps({"solution": named, "objective": cost}, indent=1),
        json.dumps({rng.choice(["solutions", "samples"]): [named, named]}),
        json.dumps(rng.choice([named, [named]])),
        json.dumps({"bags": [model.names, model.names[:1]], "parents": [None, 0]}),
    ]
    return rng.choice(forms)


# What must hold


def is_brief(message):
    """A message quotes little of its input, for each of the things that it lists."""
    parts = message.split("; ")
    return len(parts) <= 40 and max(map(len, parts)) <= 600


def command(*arguments):
    """The exit code of a command, which must end in one line, and its output."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        code = execute(list(map(str, arguments)))
    errors = [line for line in err.getvalue().splitlines() if not line.startswith(_REMARKS)]
    assert code in (0, 1, 2) and len(errors) == (code == 2), (code, errors)
    assert not any("out of memory" in line or not is_brief(line) for line in errors), errors[0][
        :700
    ]
    out.getvalue().encode()
    return code, out.getvalue()


def refused(error, path):
    assert error.file == str(path) and error.cause and is_brief(error.cause), str(error)[:700]
    assert error.cause.isprintable(), repr(error.cause)
    return "refused"


def is_tiny(model):
    return prod(max(domain.size, 1) for domain in model.domains) <= 700


def check_rewriting(model, solutions):
    try:
        text = write_xcsp3(model)
    except InputError as error:
        assert isinstance(error, UnsupportedError) or "is no name" in error.cause
        return
    try:
        again = parse_model([text])
    except InputError as error:
        assert "the limit of" in error.cause, error
        return
    if model.objective and len(again.names) > len(model.names):  # each function has a variable
        assert again.names[: len(model.names)] == model.names and model.objective.functions
        return
    assert again.names == model.names
    if solutions is not None:
        shown = [
            {tuple(map(m.shown, range(len(s)), s)) for s in found}
            for m, found in [(model, solutions), (again, brute_force(again))]
        ]
        assert shown[0] == shown[1], "the model changed when it was written"


def check_solving(rng, model, solutions):
    method = rng.choice(["auto", "auto", "btd", "mac"])
    solving = Run(model, Options(method, time_limit=0.2, memory_limit=1 << 27))
    solving.solve()
    values, cost = solving.best()
    if solutions is None:
        return "solved"
    assert (values is not None) == bool(solutions)
    if solutions and model.objective:
        pick = max if model.objective.maximize else min
        assert cost == pick(map(model.objective.value, solutions))
    counting = Run(model, solving.options)
    counting.count()
    counted = range(len(model.names)) if model.projection is None else model.projection
    assert counting.counted() == len({tuple(s[x] for x in counted) for s in solutions})
    return "as brute force"


def check_instance(rng, path):
    try:
        model = load_model(path)
    except TdsolveError as error:
        return refused(error, path)
    size = len(repr((list(islice(model.constraints, 300)), model.objective))) + 100 * len(
        model.constraints
    )
    solutions = brute_force(model) if is_tiny(model) and size < 10_000 else None
    check_rewriting(model, solutions)
    try:
        return check_solving(rng, model, solutions)
    except (TimeUp, LimitError):
        return "stopped at a limit"
    except InputError:
        return "refused by the solver"


def check_counted(path, evidence):
    """A formula or a network, which may have weights and a projection."""
    try:
        model = load_model(path, evidence=evidence)
    except TdsolveError as error:
        return refused(error, evidence or path)
    if not is_tiny(model):
        return "read"
    solutions = brute_force(model)
    flags = ["--workers", 1, *(["--evidence", evidence] if evidence else [])]
    assert ("s UNSATISFIABLE" in command("solve", path, *flags)[1]) == (not solutions)
    if model.projection is not None:
        return "solved"
    if model.weights:
        check_weighted(model, {}, solutions)
    else:
        assert command("count", path, *flags)[1] == f"{len(solutions)}\n"
    return "as brute force"


def check_graph(path, spare):
    try:
        graph, names = load_graph(path, warn=lambda _: None)
    except TdsolveError as error:
        return refused(error, path)
    assert len(names) == graph.n
    if graph.n > 300:
        return "read"
    spare.write_text(format_gr(graph))
    assert format_gr(load_graph(spare)[0]) == spare.read_text()
    spare.write_text(command("decompose", path, "--method", "min-fill")[1])
    assert command("check", path, spare)[0] == 0
    return "decomposed"


def check_decomposition(path, graph_path, n, edges):
    if command("check", graph_path, path)[0]:
        return "refused"
    decomposition = TreeDecomposition.from_td(read_text(path))
    bags = decomposition.bags
    tree = nx.Graph([(i, p) for i, p in enumerate(decomposition._tree.parent) if i])
    tree.add_nodes_from(range(len(bags)))
    assert all(any({u, v} <= bag for bag in bags) for u, v in edges)
    for vertex in range(1, n + 1):
        assert nx.is_tree(tree.subgraph(i for i, bag in enumerate(bags) if vertex in bag))
    return "valid"


class Fuzzer:
    """Each reader's method makes an input, checks what becomes of it, and says what did."""

    READERS = ("xcsp3",) * 5 + ("xcsp2", "xcsp2", "graph", "costs", "td", "answer", "cnf", "uai")
    READERS += ("flatzinc", "tdc")

    def __init__(self, folders, workplace):
        self.samples = samples(folders)
        self.spare = workplace / "spare"
        self.path = workplace / "input"

    def _instance(self, rng):
        if rng.random() < 0.5:
            return rng.choice(self.samples["xcsp3"])
        return written_model(self.seed // 1000 * 100 + rng.randrange(100))

    def _damage(self, rng, text, donor):
        self.path.write_bytes(damaged(rng, text, donor))
        return self.path

    def xcsp3(self, rng):
        return check_instance(rng, self._damage(rng, self._instance(rng), self._instance(rng)))

    def xcsp2(self, rng):
        return check_instance(rng, self._damage(rng, *rng.choices(self.samples["xcsp2"], k=2)))

    def graph(self, rng):
        texts = [graph_text(*random_graph(rng), kind) for kind in ("tw", "edge", "cnf")]
        texts += rng.sample(self.samples["graph"], min(1, len(self.samples["graph"])))
        return check_graph(self._damage(rng, *rng.choices(texts, k=2)), self.spare)

    def cnf(self, rng):
        path = self._damage(rng, cnf_text(rng), cnf_text(rng))
        return check_counted(path, None)

    def uai(self, rng):
        (network, evidence), donors = uai_texts(rng), uai_texts(rng)
        if rng.random() < 0.7:
            return check_counted(self._damage(rng, network, donors[0]), None)
        self.spare.write_text(network)
        return check_counted(self.spare, self._damage(rng, evidence, donors[1]))

    def costs(self, rng):
        return check_instance(rng, self._damage(rng, *rng.choices(self.samples["costs"], k=2)))

    def flatzinc(self, rng):
        written = (TESTS / "formats" / "samples" / "globals.fzn").read_text()
        texts = rng.choices([written, random_flatzinc(rng), random_flatzinc(rng)], k=2)
        path = self._damage(rng, *texts)
        with warnings.catch_warnings(action="ignore"):
            command("flatzinc", "-n", 3, "-t", 200, path)
            return check_instance(rng, path)

    def tdc(self, rng):
        original = compiled_file(self.seed // 1000 * 30 + rng.randrange(30))
        self.path.write_bytes(damaged_tdc(rng, original))
        try:
            compiled = CompiledProblem.load(self.path)
        except TdsolveError as error:
            assert command("count", self.path)[0] == 2
            return refused(error, self.path)
        command(*rng.choice([["info"], ["solve"], ["solve", "--pretty"], ["sample"]]), self.path)
        return check_consistent(compiled, rng)

    def td(self, rng):
        n, edges = random_graph(rng)
        self.spare.write_text(graph_text(n, edges))
        text = command("decompose", self.spare, "--method", "min-fill")[1]
        return check_decomposition(self._damage(rng, text, text), self.spare, n, edges)

    def answer(self, rng):
        model = None
        while model is None or not is_tiny(model) or not all(model.domains):
            text = self._instance(rng)
            with suppress(InputError):
                model = parse_model([text])
        self.spare.write_text(text)
        solutions = brute_force(model)
        path = self._damage(rng, *[answer_text(rng, model, solutions) for _ in range(2)])
        code, out = command("check", self.spare, path)
        assert code or solutions or "decomposition" in out
        return ("valid", "invalid", "refused")[code]

    def run(self, seed):
        """The reader and the outcome. The input stays in a file if that is "FAILED"."""
        rng = random.Random(seed)
        reader, unraised = rng.choice(self.READERS), []
        self.seed, self.path = seed, self.path.with_name(f"{reader}-{seed}")
        sys.unraisablehook = lambda report: unraised.append(repr(report.exc_value))
        faulthandler.dump_traceback_later(8 * MOST_SECONDS, exit=True)  # for a loop in C
        try:
            signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
            outcome = getattr(self, reader)(rng)
            signal.setitimer(signal.ITIMER_PROF, 0)
            assert not unraised, unraised
        except (Exception, Hang):
            signal.setitimer(signal.ITIMER_PROF, 0)
            print(f"seed {seed}, in {self.path}: {traceback.format_exc(-6)[-3000:]}", flush=True)
            return reader, "FAILED"
        self.path.unlink()
        return reader, outcome


def hang(*_):
    raise Hang


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=10**9, help="the most inputs")
    parser.add_argument("--seconds", type=float, default=60, help="the most CPU time")
    parser.add_argument("--samples", type=Path, nargs="*", default=[], help="more folders of files")
    options = parser.parse_args()
    lower_the_limits()
    faulthandler.enable()
    signal.signal(signal.SIGPROF, hang)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each thread would reserve address space
    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    workplace = Path(tempfile.mkdtemp(prefix="tdsolve-fuzz-"))
    own = [TESTS / "corners", TESTS / "formats" / "samples", TESTS.parent / "instances"]
    fuzzer, tally = Fuzzer(own + options.samples, workplace), Counter()
    print(f"inputs are in {workplace}", flush=True)
    for seed in range(options.first, options.first + options.count):
        tally[fuzzer.run(seed)] += 1
        if time.process_time() > options.seconds:
            break
    for reader in dict.fromkeys(Fuzzer.READERS):
        outcomes = {o: n for (r, o), n in sorted(tally.items()) if r == reader}
        print(f"{reader}: {sum(outcomes.values())} {outcomes}")
    failures = sum(n for (_, outcome), n in tally.items() if outcome == "FAILED")
    print(f"{tally.total()} inputs, {failures} failed, {time.process_time():.0f} s of CPU")
    if not failures:
        fuzzer.spare.unlink(missing_ok=True)
        workplace.rmdir()
    return failures > 0


if __name__ == "__main__":
    sys.exit(main())

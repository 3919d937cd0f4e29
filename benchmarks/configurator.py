"""Times compiling, loading and clicking: `python benchmarks/configurator.py FILE...`.

A *session* picks a random open variable and one of its remaining values, again and again. A *click*
asks for the remaining values and the count after one such choice. After each, `why_not` is asked
about a value that is gone. Times are of the CPU. Compiling includes reading the file.

With `--ddnnife PYTHON`, that interpreter loads the `.nnf` of each Boolean model into ddnnife, and
counts under the same choices. The counts must agree.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import process_time
from typing import Any

import tdsolve

_SESSION_LENGTH = 25  # choices, at most
_DDNNIFE = """
import json, sys, time
from ddnnife import Ddnnf
sys.set_int_max_str_digits(0)
start = time.process_time()
ddnnf = Ddnnf.from_file(sys.argv[1], None).as_mut()
load, counts, times = time.process_time() - start, [], []
for literals in json.load(sys.stdin):
    start = time.process_time()
    counts.append(ddnnf.count(literals))
    times.append(time.process_time() - start)
print(json.dumps([load, counts, times]))
"""


def timed(function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = process_time()
    return function(*arguments), process_time() - start


def milliseconds(times: list[float]) -> str:
    return f"{1000 * median(times):.2f} / {1000 * max(times):.2f} ms" if times else "-"


def click_through(
    compiled: tdsolve.CompiledProblem, clicks: int, rng: random.Random
) -> tuple[list[tuple[dict[str, Any], int]], dict[str, list[float]]]:
    """The choices and the count at each click, and the times of each question."""
    times: dict[str, list[float]] = {"click": [], "count": [], "why_not": []}
    history, given, left = [], dict[str, Any](), (at_first := compiled.values())
    for _ in range(clicks):
        if len(given) == _SESSION_LENGTH or all(len(values) < 2 for values in left.values()):
            given, left = {}, at_first
        if open_names := [name for name, values in left.items() if len(values) > 1]:
            name = rng.choice(open_names)
            given = {**given, name: rng.choice(left[name])}
        left, for_values = timed(compiled.values, given)
        count, for_count = timed(compiled.count, given)
        history.append((given, count))
        times["click"].append(for_values + for_count)
        times["count"].append(for_count)
        if narrowed := [name for name in left if left[name] != at_first[name]]:
            name = rng.choice(narrowed)
            gone = next(value for value in at_first[name] if value not in left[name])
            times["why_not"].append(timed(compiled.why_not, name, gone, given)[1])
    return history, times


def against_ddnnife(
    python: str, compiled: tdsolve.CompiledProblem, history: list[Any], path: Path
) -> str:
    try:
        compiled.save(path)
    except tdsolve.InputError:
        return "not Boolean"
    number = {name: x for x, name in enumerate(compiled.values(), 1)}
    queries = [[number[n] if v else -number[n] for n, v in given.items()] for given, _ in history]
    output = subprocess.check_output(
        [python, "-c", _DDNNIFE, path], input=json.dumps(queries), text=True
    )
    load, counts, times = json.loads(output)
    if counts != [count for _, count in history]:
        sys.exit(f"ddnnife disagrees on {path}")
    return f"agrees, load {1000 * load:.1f} ms, count {milliseconds(times)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--limit", type=float, default=60, help="seconds to compile one file")
    parser.add_argument("--clicks", type=int, default=100)
    parser.add_argument("--ddnnife", metavar="PYTHON", help="an interpreter that has ddnnife")
    options, done = parser.parse_args(), 0
    sys.set_int_max_str_digits(0)
    print("each question: median / longest")
    with tempfile.TemporaryDirectory() as folder:
        stored = Path(folder, "model.tdc")
        for file in options.files:
            start = process_time()
            try:
                tdsolve.compile(tdsolve.load(file), time_limit=options.limit).save(stored)
            except tdsolve.TdsolveError as error:
                print(f"{file.name}: {error}", flush=True)
                continue
            done, seconds = done + 1, process_time() - start
            compiled, load = timed(tdsolve.CompiledProblem.load, stored)
            history, times = click_through(compiled, options.clicks, random.Random(0))
            parts = [
                f"compile {seconds:.2f} s, {compiled.statistics['arcs']} arcs",
                f"{stored.stat().st_size / 1000:.0f} kB, load {1000 * load:.1f} ms",
                *[f"{question} {milliseconds(taken)}" for question, taken in times.items()],
            ]
            if options.ddnnife:
                nnf = stored.with_suffix(".nnf")
                parts.append("ddnnife " + against_ddnnife(options.ddnnife, compiled, history, nnf))
            print(f"{file.name}: {', '.join(parts)}", flush=True)
    print(f"{done} of {len(options.files)} compiled")


if __name__ == "__main__":
    main()

"""How time and memory grow with the number of variables at a fixed width.

Each figure is one whole process on one worker, on a file that `tdsolve generate` writes.
"""

import os
import subprocess
import sys
import tempfile
from math import comb
from pathlib import Path
from time import perf_counter

import tdsolve

TDSOLVE = [sys.executable, "-m", "tdsolve"]
CLIQUES = "cliques --values 4 --width 6 --forbidden 3 --planted"
CASES = [
    ("chain", "solve", (10_000, 100_000)),
    ("chain", "solve --method btd", (10_000, 100_000)),
    ("chain", "count", (10_000, 100_000)),
    (CLIQUES, "solve", (2_000, 20_000)),
    (CLIQUES, "count", (2_000, 20_000)),
    (CLIQUES, "count --marginals", (2_000,)),
    (f"{CLIQUES} --costs", "solve", (2_000, 20_000)),
]


def measure(command: str, file: Path) -> tuple[str, str]:
    """Its seconds and peak memory, and what it printed."""
    start = perf_counter()
    arguments = [*TDSOLVE, *command.split(), str(file), "--workers", "1"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return f"{perf_counter() - start:6.2f} s {usage.ru_maxrss // 1024:5} MB", output


def sparse_vectors(file: Path, length: int, ones: int) -> None:
    problem = tdsolve.Problem()
    x = problem.array("x", length, range(2))
    problem.add([x[i] + x[i + 1] <= 1 for i in range(length - 1)], sum(x) == ones)
    problem.write(file)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "instance.xml")
        for family, command, sizes in CASES:
            for size in sizes:
                options = [*family.split(), "--variables", str(size), "-o", str(file)]
                subprocess.run([*TDSOLVE, "generate", *options], check=True)
                name = family.replace(CLIQUES, "cliques")
                print(f"{name:18}{command:20}{size:8,}  {measure(command, file)[0]}", flush=True)
        sparse_vectors(file, 1000, 200)
        cost, output = measure("count", file)
        if int(output) != comb(801, 200):
            sys.exit("wrong count")
        print(f"{'a path and a sum':18}{'count':20}{1000:8,}  {cost}")


if __name__ == "__main__":
    main()

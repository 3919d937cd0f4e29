"""Each method on generated files: whole process, one worker. It exits with 1 if answers differ.

python benchmarks/methods.py [SECONDS]
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

TDSOLVE = [sys.executable, "-m", "tdsolve"]
METHODS = ("auto", "btd", "tc", "mac", "sat")
CLIQUES = "cliques --variables 300 --values 6 --width 5 --forbidden 6 --planted"
CASES = [
    ("refute a parity grid", "solve", "parity --rows 6 --columns 100"),
    ("solve cliques", "solve", CLIQUES),
    ("optimise cliques", "solve", f"{CLIQUES} --costs"),
    ("optimise a grid", "solve", "colouring --rows 5 --columns 40 --costs"),
    ("count a grid", "count", "colouring --rows 6 --columns 40 --colours 4"),
    ("count 11 queens", "count", "queens --size 11"),
]


def run(command: str, file: Path, method: str, limit: str) -> tuple[float, object]:
    """Its seconds, and its answer or None."""
    flags = ["--method", method, "--workers", "1", "--time-limit", limit, "--json"]
    start = perf_counter()
    done = subprocess.run([*TDSOLVE, command, file, *flags], capture_output=True, text=True)
    seconds = perf_counter() - start
    if done.returncode == 2:  # the method declines the file
        return seconds, None
    done.check_returncode()
    result = json.loads(done.stdout)
    if command == "count":
        return seconds, result["count"] if result["exact"] else None
    status, cost = result["status"], result["objective"]
    proved = status != "UNKNOWN" and (cost is None or status == "OPTIMUM FOUND")
    return seconds, (status, cost) if proved else None


def main(limit: str = "3") -> None:
    print(f"{f'seconds, or - past {limit}':24}" + "".join(f"{name:>8}" for name in METHODS))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "instance.xml")
        for title, command, family in CASES:
            subprocess.run([*TDSOLVE, "generate", *family.split(), "-o", file], check=True)
            runs = [run(command, file, method, limit) for method in METHODS]
            cells = ["-" if answer is None else f"{seconds:.2f}" for seconds, answer in runs]
            print(f"{title:24}" + "".join(f"{cell:>8}" for cell in cells), flush=True)
            if len({answer for _, answer in runs} - {None}) > 1:
                sys.exit(f"the methods disagree: {runs}")


if __name__ == "__main__":
    main(*sys.argv[1:])

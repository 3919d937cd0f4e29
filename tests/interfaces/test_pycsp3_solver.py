"""tdsolve as a solver of PyCSP3, in a process of its own, since that patches built-in types."""

import re
import subprocess
import sys
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "cpmpy-pycsp3.md"
MORE = """
assert sorted(values(q)) == list(range(8)) and value(q[0]) == q[0].value == q.values[0] == 7
assert all(abs(value(q[i]) - value(q[j])) != j - i for i, j in combinations(8, 2))
assert "<list>q[0] q[1]" in str(solution())

unpost(ALL)
clear()
x = VarArray(size=[2, 2], dom=lambda i, j: None if i == j == 1 else range(3))
paint = Var("red", "green")
satisfy(x[0][0] < x[0][1], x[1][0] in {0, 2}, paint != "red")
assert solve(sols=ALL) is SAT
assert (n_solutions(), bound()) == (6, None), n_solutions()
assert len({tuple(values(x, sol=i)) for i in range(6)}) == 6
assert solve(sols=2) is SAT and n_solutions() == 2
assert solve(given={x[0][0]: 1, x[1][0]: 2}) is SAT
assert x.values == [[1, 2], [2, None]] and value(paint) == "green"
satisfy(x[0][1] in {0})
assert solve() is status() is UNSAT and solution() is None and x[0][0].value is None
print("done")
"""


def test_the_example_of_the_manual_and_more(tmp_path):
    [example] = re.findall(r"^```py\n(.*?)^```", PAGE.read_text("utf-8"), re.S | re.M)
    (tmp_path / "queens.py").write_text(example + MORE)
    run = subprocess.run(
        [sys.executable, "queens.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0 and run.stdout.endswith("done\n"), run.stdout + run.stderr
    assert not list(tmp_path.glob("*.xml"))

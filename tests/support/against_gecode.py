"""Holds each builtin and mapped global to Gecode: `python tests/support/against_gecode.py 0 20`.

For each seed it makes one random call of each, and compares all its solutions and their count: as
it stands, reified, and half-reified. Gecode solves the plain call, with MiniZinc's standard
decompositions, and that says what the solutions of the other forms must be. Its own reified forms
will not do: some are missing, and in Gecode 6.2 `bool_clause_imp` and `bool_lin_ne_reif` are wrong.

MiniZinc is slow to start, so one model holds many calls, and its FlatZinc is cut into a file each.
"""

import os
import random
import re
import subprocess
import sys
import tempfile
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path

from flatzinc_cases import (
    GLOBAL_CALLS,
    Scope,
    builtin_call,
    builtin_item,
    builtin_scope,
    declarations,
    global_call,
    listed,
)
from networkx.utils import UnionFind

from tdsolve.api.run import Run
from tdsolve.cli import execute
from tdsolve.formats import parse_model
from tdsolve.formats.flatzinc.builtins import BUILTINS
from tdsolve.solving.options import METHODS, Options

FORMS = {"": "{}", "_reif": "{1} <-> ({0})", "_imp": "{1} -> ({0})"}
LIBRARIES = {"tdsolve": ["tdsolve"], "gecode": ["gecode", "-G", "std"]}
_NAME = re.compile(r"\b(?:X_INTRODUCED_\d+_|c\d+)\b")


def printed_by(*arguments):
    with redirect_stdout(StringIO()) as output:
        assert execute(list(map(str, arguments))) == 0
    return output.getvalue()


def solutions_in(output):
    """Each as a tuple of its values, in the order of the variables' names, and `flag` last."""
    assert output.endswith(("==========\n", "=====UNSATISFIABLE=====\n")), output[-300:]
    found = []
    for block in output.replace("true", "1").replace("false", "0").split("----------")[:-1]:
        lines = sorted(
            block.split("\n"), key=lambda line: (line[:4] == "flag", line.find("="), line)
        )
        texts = [re.split(r"[=[]", line)[-1] for line in lines]
        found.append(tuple(map(int, re.findall(r"-?\d+", " ".join(texts)))))
    return found


def by_gecode(text):
    done = subprocess.run(["fzn-gecode", "-a", "-"], input=text, capture_output=True, text=True)
    assert not done.returncode, done.stderr + text
    return set(solutions_in(done.stdout))


def with_flag(scope, plain, suffix):
    """The solutions of a form, from those of the plain call, in which the flag is free."""
    if not suffix:
        return plain
    rows = [(*values, flag) for values in scope.assignments() for flag in (0, 1)]
    return {r for r in rows if r[-1] == (r in plain) or (suffix == "_imp" and not r[-1])}


class Comparison:
    """`faults` has a message for each call on which tdsolve differs."""

    def __init__(self, folder):
        self.folder, self.faults, self.compared = Path(folder), [], 0
        printed_by("minizinc", "--directory", folder)

    def _listed_by_tdsolve(self, text):
        (self.folder / "one.fzn").write_text(text)
        return solutions_in(printed_by("flatzinc", "-a", self.folder / "one.fzn"))

    def _compare(self, rng, what, text, expected, found=None):
        found = self._listed_by_tdsolve(text) if found is None else found
        counting = Run(parse_model([text]), Options())
        counting.count()
        solving = Run(counting.source, Options(rng.choice(METHODS)))
        solving.solve()
        answers = sorted(found), counting.counted(), solving.status() == "SATISFIABLE"
        self.compared += 1
        if answers != (sorted(expected), len(expected), bool(expected)):
            extra, lost = sorted(set(found) - expected), sorted(expected - set(found))
            self.faults.append(
                f"{what}: {len(found)} listed, {answers[1]} counted, {len(expected)} expected; "
                f"extra {extra[:3]}, lost {lost[:3]}"
            )

    def builtins(self, rng):
        for name in BUILTINS:
            scope = builtin_scope(rng)
            arguments = builtin_call(rng, name, scope)
            if name == "int_mod" and arguments[1] == arguments[2]:
                arguments[2] = 1  # Gecode 6.2 accepts `2 mod x = x` with x = 2
            items = {suffix: builtin_item(name, arguments, suffix) for suffix in FORMS}
            texts = {s: f"{declarations(scope)}{item}solve satisfy;" for s, item in items.items()}
            plain = _powers(scope, arguments) if "pow" in name else by_gecode(texts[""])
            for suffix, text in texts.items():
                self._compare(rng, text, text, with_flag(scope, plain, suffix))

    def globals(self, rng, patterns):
        cases = []
        for pattern in patterns:
            scope = Scope(rng, lambda i, is_boolean: f"(@[{i}] = 1)" if is_boolean else f"@[{i}]")
            while not scope.domains:  # MiniZinc would share a call on constants between its forms
                call = global_call(rng, pattern, scope)
            cases.append((scope, call))
            scope.domains.append([0, 1])  # a free variable, as MiniZinc would drop a fixed array
        reified = self._compiled("tdsolve", [(*c, s) for s in ("_reif", "_imp") for c in cases])
        texts = {"_reif": reified[: len(cases)], "_imp": reified[len(cases) :]}
        found = [self._listed_by_tdsolve(text) for text in texts["_reif"]]
        # A call with no solution may make MiniZinc reject its whole model, so it goes alone.
        together = [i for i, rows in enumerate(found) if any(row[-1] for row in rows)]
        for group in [together, *[[i] for i in range(len(cases)) if i not in together]]:
            calls = [(*cases[i], "") for i in group]
            files = zip(
                self._compiled("gecode", calls), self._compiled("tdsolve", calls), strict=True
            )
            for i, (reference, text) in zip(group, files, strict=True):
                (scope, call), plain = cases[i], by_gecode(reference)
                what = f"{call} on {scope.domains}"
                self._compare(rng, what, text, plain)
                for suffix, known in ("_reif", found[i]), ("_imp", None):
                    expected = with_flag(scope, plain, suffix)
                    self._compare(rng, f"{suffix} {what}", texts[suffix][i], expected, known)

    def _compiled(self, library, calls):
        """A FlatZinc text for each call. Its output is one array, whose last cell is the flag."""
        lines = ['include "globals.mzn";']
        for number, (scope, call, suffix) in enumerate(calls):
            last = len(scope.domains)
            items = [f"@[{i}] in {listed(d, '{}')}" for i, d in enumerate([*scope.domains, [0, 1]])]
            items.append(FORMS[suffix].format(call, f"@[{last}] = 1"))
            text = f"array[0..{last}] of var -9..9: @;" + "".join(f"constraint {i};" for i in items)
            lines.append(text.replace("@", f"c{number}"))
        (self.folder / "batch.mzn").write_text("\n".join(lines))
        done = subprocess.run(
            ["minizinc", "--solver", *LIBRARIES[library], "-c", "-O-", "batch.mzn"],
            cwd=self.folder,
            env={**os.environ, "MZN_SOLVER_PATH": str(self.folder)},
            capture_output=True,
            text=True,
        )
        is_whole = not done.returncode and ("inconsistency" not in done.stderr or len(calls) == 1)
        if is_whole and (texts := _cut((self.folder / "batch.fzn").read_text(), len(calls))):
            return texts
        assert len(calls) > 1, (library, calls[0][1:], done.stderr[-1000:])
        half = len(calls) // 2
        return self._compiled(library, calls[:half]) + self._compiled(library, calls[half:])


def _cut(text, count):
    """The items that are connected to each call's array. The others go into every file."""
    items = [line for line in text.splitlines() if not line.startswith("predicate")]
    constant = r"^(?:array \S+ of (?!var)|var .* = (?=-?\d|true|false)|var (-?\d+)\.\.\1:)"
    shared = {_NAME.search(item)[0] for item in items if re.match(constant, item)}
    names = [sorted(set(_NAME.findall(item)) - shared) for item in items]
    classes = UnionFind()
    for linked in names:
        classes.union(*linked)
    owner = {classes[f"c{number}"]: number for number in range(count)}
    if len(owner) < count:  # MiniZinc found a common subexpression in two calls
        return None
    owners = [owner.get(classes[linked[0]]) if linked else None for linked in names]
    return [
        "\n".join(item for item, own in zip(items, owners, strict=True) if own in (number, None))
        for number in range(count)
    ]


def _powers(scope, arguments):
    """Gecode has no `int_pow`. MiniZinc defines a negative power as `1 div pow(x, -y)`."""
    found = set()
    for values in scope.assignments():
        x, y, z = [values[int(a[1:])] if str(a)[0] == "x" else int(a) for a in arguments]
        if (x or y >= 0) and z == int(x**y):
            found |= {(*values, 0), (*values, 1)}
    return found


def main(first, count):
    with tempfile.TemporaryDirectory() as folder:
        comparison = Comparison(folder)
        for seed in range(first, first + count):
            known = len(comparison.faults)
            comparison.builtins(random.Random(seed))
            comparison.globals(random.Random(seed), GLOBAL_CALLS)
            for fault in comparison.faults[known:]:
                print(f"seed {seed}: {fault}", flush=True)
    print(f"{comparison.compared} comparisons, {len(comparison.faults)} differ")
    return bool(comparison.faults)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))

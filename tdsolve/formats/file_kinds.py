"""Recognises the kind of a file from its text, to explain why a command cannot take it.

Only error messages depend on this. The readers decide for themselves what they accept.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from tdsolve.errors import InputError


class FileKind(NamedTuple):
    """A kind of file: its name in a message, what to do with it, and the regex that finds it."""

    name: str
    advice: str
    pattern: str


INSTANCE = FileKind(
    "an XCSP instance",
    "give it as FILE to `tdsolve solve`, `count`, `decompose` or `check`",
    r"\A\s*<(?s:.*?)(?<=<)instance\b",
)
UAI = FileKind(
    "a UAI network",
    "give it as FILE to `tdsolve solve`, `count`, `decompose` or `check`",
    r"\A\s*(MARKOV|BAYES)\s",
)
GRAPH = FileKind(
    "a graph",
    "give it as FILE to `tdsolve decompose`, `compare` or `info`",
    r"(?i)^[ \t]*p[ \t]+(tw|edges?|col|band)[ \t]+\d",
)
CNF = FileKind(
    "a DIMACS CNF formula",
    "give it as FILE to `tdsolve solve`, `count`, `decompose` or `check`",
    r"(?i)^[ \t]*p[ \t]+cnf[ \t]+\d",
)
DECOMPOSITION = FileKind(
    "a tree decomposition",
    "give it as ANSWER to `tdsolve check FILE ANSWER`, or to `tdsolve solve FILE --td`",
    r"^[ \t]*s[ \t]+td[ \t]+\d",
)
JSON_DECOMPOSITION = FileKind(
    "a tree decomposition in JSON",
    "give it as ANSWER to `tdsolve check FILE ANSWER`",
    r'\A\s*\{(?s:.*?)"bags"\s*:\s*(\[|null)',
)
JSON_ANSWER = FileKind(
    "a solver's answer in JSON",
    "give it as ANSWER to `tdsolve check INSTANCE ANSWER`",
    r'\A\s*\{(?s:.*?)"(solutions?|samples)"\s*:',
)
COUNT = FileKind(
    "a count of solutions",
    "`tdsolve count` prints one, and it cannot be checked",
    r'\A\s*(>= )?\d+(\.\d+e[-+]\d+)?[ \t]*$|\A\s*\{\s*"count"\s*:\s*[-+\d.e"]+,\s*"exact"',
)
JSON = FileKind(
    "JSON",
    "if it holds a solution, give it as ANSWER to `tdsolve check INSTANCE ANSWER`",
    r'\A\s*(\[\s*)?\{\s*"',
)
PRETTY_ANSWER = FileKind(
    "a solution printed with --pretty",
    "`tdsolve check` takes what `solve` and `sample` print without that flag",
    r"\A(?=(?s:.*)^s (SATISFIABLE|OPTIMUM))(?!(?s:.*)^v +[^= ])(?s:.*?)^\S+ +=( |$)",
)
ANSWER = FileKind(
    "a solver's answer",
    "give it as ANSWER to `tdsolve check INSTANCE ANSWER`",
    r"<instantiation\b|^s ((UN)?SATISFIABLE|OPTIMUM|UNKNOWN|UNSUPPORTED)|^v[ \t]+-?\d",
)
PYCSP3 = FileKind(
    "a PyCSP3 model",
    "run it with Python, and give the .xml file that it writes to `tdsolve solve`",
    r"^(from|import) pycsp3\b",
)
MINIZINC = FileKind(
    "a MiniZinc model",
    "run `minizinc --solver tdsolve` on it, with `-c` to get a FlatZinc file",
    r'^[ \t]*(include[ \t]+"|output[ \t]*\[|constraint[ \t]+(forall|exists|sum)[ \t]*\()',
)

GRAPH_SOURCES = INSTANCE, UAI, GRAPH, CNF  # the kinds that have a graph to decompose

# The first that matches wins: an instance may hold an <instantiation>, and a graph `v` lines.
_IN_ORDER = (
    *GRAPH_SOURCES,
    DECOMPOSITION,
    JSON_DECOMPOSITION,
    JSON_ANSWER,
    COUNT,
    JSON,
    PRETTY_ANSWER,
    ANSWER,
    PYCSP3,
    MINIZINC,
)


def kind_of(text: str) -> FileKind | None:
    """The kind of the file that starts with this text, or None if it looks like none."""
    return next((kind for kind in _IN_ORDER if re.search(kind.pattern, text, re.MULTILINE)), None)


def refuse_other_kinds(text: str, expected: str, *accepted: FileKind) -> None:
    """Raises InputError if the text is of a known kind that is not accepted.

    `expected` names the accepted kinds in the message.
    """
    kind = kind_of(text)
    if kind is not None and kind not in accepted:
        raise InputError(f"this is {kind.name}, not {expected}: {kind.advice}") from None

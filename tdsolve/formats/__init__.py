"""The readers and writers of files. `load_model` reads an instance into a model.

- `source` reads every file, and `decoding` turns its bytes into text. `destination` writes every
  file, with `compression`.
- `xcsp` reads and writes instances and solutions. `limits` bounds what a short file may expand to.
- `cnf` reads a DIMACS formula, with `cnf_comments`, and `uai` a network with its evidence.
- `costs` reads cost function networks, and `flatzinc` what MiniZinc compiles.
- `tdc` reads and writes a compiled model, `nnf` exports one, and `compiled_files` picks either.
- `graph_input` reads the graph of any file, and `dimacs` parses graph files. `pace` and
  `json_decomposition` read tree decompositions.
- `decomp_files` has the public `read_graph` and `draw`.
- `pretty` prints a solution for people.
- `file_kinds` tells a user what a file is, when a command cannot take it.

Each format is imported on first use.
"""

from __future__ import annotations

import gc
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import TYPE_CHECKING

from tdsolve.errors import InputError

if TYPE_CHECKING:
    from tdsolve._native.deadline import Deadline
    from tdsolve.formats.source import PathLike
    from tdsolve.model.model import Model

_UAI = r"(\s*+#.*+)*+\s*+(?i:MARKOV|BAYES)(?!\S)"
_FLATZINC = r"""(?x) (\s++ | %.*+ | /\*(?s:.*?)\*/)*+
    ( (predicate|constraint) \s++ \w++ \s*+ \( | array \s*+ \[ | solve \s*+ (::|satisfy|m..imize)
    | var (\s++ (bool|int|float|set) \b | \s*+ \{ | \s*+ [-+]?\w++\s*+\.)
    | (bool|int|float) \s*+ : | set \s++ of \s )"""
_LONGEST_HEADER = 1 << 23  # characters; a CNF file may name each variable in a comment first


def load_model(
    path: PathLike, deadline: Deadline | None = None, evidence: PathLike | None = None
) -> Model:
    """Reads an instance, plain or compressed, and a UAI evidence file. `-` is standard input."""
    from tdsolve.formats.source import errors_located_in, read_chunks

    if path == evidence == "-":
        raise InputError("only one of FILE and --evidence can be standard input")
    with errors_located_in(path):
        model = parse_model(read_chunks(path, deadline), deadline)
    if evidence is not None:
        from tdsolve.formats.uai import load_evidence

        load_evidence(model, evidence, deadline)
    return model


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pauses the garbage collector, which would scan a growing model many times to no effect."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@collector_paused()
def parse_model(chunks: Iterable[str], deadline: Deadline | None = None) -> Model:
    """Reads an instance from its text, in pieces of any size."""
    from tdsolve._native.deadline import Deadline, TimeUp
    from tdsolve.formats.limits import SizeBudget
    from tdsolve.formats.xcsp.xmltree import Document

    start, rest = split_start(chunks)
    if start.strip() and not is_xml(start):
        if read := reader_for(start):
            return read("".join([start, *rest]), deadline or Deadline())
        _refuse_other_kinds(start)
    budget = SizeBudget(deadline)
    document = Document(budget.reading(chain([start], rest)))
    try:
        root = document.root()
        if root.tag != "instance":
            raise InputError(f"expected an XCSP <instance>, not <{root.tag}>", line=root.line)
    except InputError:
        _refuse_other_kinds(start)
        raise
    first = document.first_child(root)
    if "format" not in root.attributes and first and first.tag in ("presentation", "domains"):
        from tdsolve.formats.xcsp.xcsp2 import read_instance
    else:
        from tdsolve.formats.xcsp.xcsp3.instance import read_instance

    try:
        model = read_instance(document, root, budget)
        document.finish()
    except (InputError, TimeUp):
        if not document.unsupported:  # an unsupported feature came first, and is reported instead
            raise
    if document.unsupported:
        raise document.unsupported.error()
    return model


def split_start(chunks: Iterable[str]) -> tuple[str, Iterator[str]]:
    """Enough of a text to tell its format, and an iterator over the rest."""
    rest = iter(chunks)
    start = _take(rest, 1)
    if not is_xml(start):
        start += _take(rest, _LONGEST_HEADER)
    return start, rest


def is_xml(start: str) -> bool:
    return start.lstrip().startswith("<")


def reader_for(start: str) -> Callable[[str, Deadline], Model] | None:
    """The reader of an instance that starts so, in a format other than XML."""
    if re.match(_UAI, start):
        from tdsolve.formats.uai import parse_uai

        return parse_uai
    if re.match(_FLATZINC, start):
        from tdsolve.formats.flatzinc.reader import parse_flatzinc

        return parse_flatzinc
    if is_cnf(start):
        from tdsolve.formats.cnf import parse_cnf

        return parse_cnf
    from tdsolve.formats import costs

    return costs.reader_for(start)


def _take(chunks: Iterator[str], length: int) -> str:
    """The next chunks, until they have that many characters or run out."""
    taken = []
    while length > 0 and (chunk := next(chunks, None)) is not None:
        taken.append(chunk)
        length -= len(chunk)
    return "".join(taken)


def is_cnf(start: str) -> bool:
    """Whether the first line that is no comment is a CNF header, or lies beyond this text."""
    first = re.search(r"^[^\S\n]*+[^cC#\n].*", start, re.MULTILINE)
    if first is None:
        return len(start) >= _LONGEST_HEADER
    return first[0].lower().split()[:2] == ["p", "cnf"]


def _refuse_other_kinds(start: str) -> None:
    from tdsolve.formats.file_kinds import INSTANCE, refuse_other_kinds

    refuse_other_kinds(start, INSTANCE.name, INSTANCE)

"""Parses the text inside XCSP elements: integers, domains, lists, tuples and expressions."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise, product

from tdsolve.errors import InputError, UnsupportedError
from tdsolve.formats.xcsp.unsupported import combined
from tdsolve.formats.xcsp.xmltree import excerpt
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.domain import Domain
from tdsolve.model.model import Array
from tdsolve.model.terms import MAX_DEPTH, Term, call, is_operator, is_set

# How a note begins that holds a constraint's name. An id must be an identifier, and unique.
NAME_NOTE = "name: "
# How the note of <variables> begins that gives the text of symbolic values: see `spelling`.
SYMBOLS_NOTE = "tdsolve symbols: "

_INTEGER = re.compile(r"[+-]?[0-9]+")
_PUNCTUATION = re.compile(r"([(),])")
_INDEXES = re.compile(r"(?:\[(?:[0-9]+(?:\.\.[0-9]+)?)?\])+")


def is_integer(token: str) -> bool:
    return _INTEGER.fullmatch(token) is not None


def integer(token: str) -> int:
    token = token.strip()
    if not is_integer(token):
        if token.lstrip("+-") == "infinity":
            raise UnsupportedError("infinity as a value")
        raise InputError(f"expected an integer, not {excerpt(token)}")
    if len(token) > 100 or abs(value := int(token)) > MAX_VALUE:
        raise InputError(f"{excerpt(token)} could pass 64 bits: values stay within -2^61..2^61")
    return value


def interval(token: str) -> tuple[int, int]:
    """The ends of `2..5`, or of a lone value."""
    low, dots, high = token.partition("..")
    first = integer(low)
    last = integer(high) if dots else first
    if first > last:
        raise InputError(f"the range {token} is reversed")
    return first, last


def domain(text: str) -> Domain:
    return Domain(map(interval, text.split()))


def split_list(text: str) -> list[str]:
    """The items of a list. Spaces inside parentheses or braces do not separate."""
    words = text.split()
    if "(" not in text and "{" not in text:
        return words
    items: list[list[str]] = []
    depth = 0
    for word in words:
        if depth > 0 or (word[0] == "(" and items and items[-1][-1].isalpha()):
            items[-1].append(word)
        else:
            items.append([word])
        depth += word.count("(") + word.count("{") - word.count(")") - word.count("}")
    return [" ".join(item) for item in items]


def _pieces(text: str) -> list[str]:
    """Words, perhaps empty, with a parenthesis or a comma between each two."""
    return list(map(str.strip, _PUNCTUATION.split(text)))


def split_tuples(text: str) -> list[list[str]]:
    """The cells of `(a,b)(c,add(d,1))`."""
    rows: list[list[str]] = []
    cell: list[str] = []
    depth = 0
    for token in filter(None, _pieces(text)):
        if depth == 0:
            if token != "(":
                raise InputError(f"expected a tuple, not {excerpt(token)}")
            rows.append([])
        elif depth == 1 and token in (",", ")"):
            rows[-1].append("".join(cell))
            cell.clear()
        else:
            cell.append(token)
        depth += (token == "(") - (token == ")")
    if depth:
        raise InputError("a tuple is not closed")
    return rows


def parse_expression(text: str, leaf: Callable[[str], Term]) -> Term:
    """Reads functional notation. `leaf` gives the term for a name or a number."""
    pieces = _pieces(text)
    pieces.append("")
    pending: list[tuple[str, list[Term]]] = []
    args: list[Term] = []
    previous = ""
    for word, mark in zip(pieces[::2], pieces[1::2], strict=True):
        if previous == ")":
            fits = not word and mark != "("
        else:
            fits = bool(word) or (previous, mark) == ("(", ")")
        if not fits or (mark in (",", ")") and not pending) or (not mark and pending):
            raise InputError(f"malformed expression {excerpt(text)}")
        if mark == "(":
            if len(pending) == MAX_DEPTH:
                raise InputError(f"an expression is nested more than {MAX_DEPTH} deep")
            if not is_operator(word):
                raise _unknown_operators(pieces)
            pending.append((word, args))
            args = []
        elif word:
            args.append(leaf(word))
        if mark == ")":
            op, outer = pending.pop()
            outer.append(call(op, *args))
            args = outer
        previous = mark
    if is_set(args[0]):
        raise InputError("a set belongs as the second argument of in or notin, and only there")
    return args[0]


def _unknown_operators(pieces: list[str]) -> UnsupportedError:
    called = dict.fromkeys(word for word, mark in pairwise(pieces) if word and mark == "(")
    return combined(UnsupportedError(f"operator {op}") for op in called if not is_operator(op))


def cells_of(array: Array, indexes: str) -> tuple[list[int], list[int]]:
    """The cells that indexes such as `[2][]` pick, and the sizes of their open dimensions."""
    parts = indexes[1:-1].split("][")
    if not _INDEXES.fullmatch(indexes):
        raise InputError(f"malformed indexes in {excerpt(array.name + indexes)}")
    if len(parts) != len(array.shape):
        raise InputError(f"{array.name}{indexes}: the array has {len(array.shape)} dimension(s)")
    spans, sizes, stride = [], [], len(array.cells)
    for part, size in zip(parts, array.shape, strict=True):
        low, high = interval(part) if part else (0, size - 1)
        if high >= size:
            raise InputError(f"{array.name}{indexes}: index {high} is out of range 0..{size - 1}")
        stride //= size
        spans.append(range(low * stride, (high + 1) * stride, stride))
        if not part.isdigit():
            sizes.append(high - low + 1)
    return list(map(sum, product(*spans))), sizes

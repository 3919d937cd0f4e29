"""Adding constraints to a model: alone, or many from the template of a group or a slide."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from operator import itemgetter
from typing import TypeAlias, cast

from tdsolve.errors import InputError, UnsupportedError
from tdsolve.formats import notation
from tdsolve.formats.notation import Lexicon
from tdsolve.formats.xcsp3.generic import read_extension, read_intension
from tdsolve.formats.xmltree import Element
from tdsolve.model.bounds import bounds_of
from tdsolve.model.constraint import Constraint
from tdsolve.model.domain import Domain
from tdsolve.model.generic import Extension, Intension
from tdsolve.model.terms import Call, Term, Terms, Var

_PARAMETER = re.compile(r"%([0-9]{1,9}|\.\.\.)")

_Builder: TypeAlias = Callable[[list[Term]], Term]


def _read(element: Element, lexicon: Lexicon) -> Constraint:
    if element.tag == "extension":
        reader = read_extension
    elif element.tag == "intension":
        reader = read_intension
    else:
        raise UnsupportedError(f"constraint <{element.tag}>", line=element.line)
    constraint = reader(element, lexicon)
    element.finish()
    return constraint


def add_constraint(element: Element, lexicon: Lexicon, name: str | None, line: int) -> Constraint:
    constraint = _read(element, lexicon)
    constraint.name, constraint.line = name, line
    if lexicon.symbols:
        from tdsolve.model.symbols import encode_symbols

        constraint = encode_symbols(constraint, lexicon.model, lexicon.symbols)
    lexicon.model.add(constraint)
    return constraint


def _walk(element: Element) -> Iterator[Element]:
    yield element
    for child in element.children:
        yield from _walk(child)


class Template:
    """A constraint with parameters `%0`, `%1` and `%...`.

    In general the arguments are written into its text, which is then read like any other. For an
    expression or a table, that is done only to prove the template sound; a `_Stamp` does the rest.
    """

    def __init__(self, element: Element, lexicon: Lexicon) -> None:
        self._element = element
        self._lexicon = lexicon
        self._pieces = {e: _PARAMETER.split(e.text) for e in _walk(element) if "%" in e.text}
        used = {name for pieces in self._pieces.values() for name in pieces[1::2]}
        self.has_rest = "..." in used
        self.arity = max(map(int, used - {"..."}), default=-1) + 1
        self._stamps: dict[int, _Stamp | None] = {}
        self._seen: set[int] = set()

    def add(self, text: str, name: str | None, line: int) -> None:
        """Adds the constraint for a list of arguments."""
        words = text.split()
        stamp = self._stamps.get(len(words))
        if stamp and stamp.add(words, name, line):
            return
        words = self._lexicon.words(text)
        stamp = self._stamps.get(len(words))
        if stamp and stamp.add(words, name, line):
            return
        if len(words) < self.arity or (len(words) > self.arity and not self.has_rest):
            raise InputError(f"the template takes {self.arity} argument(s), not {len(words)}")
        added = add_constraint(self._filled(self._element, words), self._lexicon, name, line)
        if len(words) in self._seen and len(words) not in self._stamps:
            self._stamps[len(words)] = self._stamp(added, len(words))
        self._seen.add(len(words))

    def _filled(self, element: Element, words: list[str]) -> Element:
        copy = Element(element.tag, dict(element.attributes), element.line, element.before)
        copy.children = [self._filled(child, words) for child in element.children]
        copy.text = self._text(element, words)
        return copy

    def _text(self, element: Element, words: list[str]) -> str:
        if element not in self._pieces:
            return element.text
        pieces = self._pieces[element].copy()
        for place in range(1, len(pieces), 2):
            if pieces[place] != "...":
                pieces[place] = words[int(pieces[place])]
                continue
            ahead = "".join(pieces[:place])
            separator = "," if ahead.count("(") > ahead.count(")") else " "
            pieces[place] = separator.join(words[self.arity :])
        return "".join(pieces)

    def _stamp(self, sample: Constraint, count: int) -> _Stamp | None:
        if self._lexicon.symbols or type(sample) not in (Intension, Extension):
            return None
        holder = next(iter(self._pieces), None)
        if holder is None or len(self._pieces) > 1 or holder.tag in ("supports", "conflicts"):
            return None
        if re.search(r"[^\s(,]%|%[0-9]+[^0-9\s),]|%[0-9]+\s*\(", holder.text):
            return None  # a parameter is part of a word, or an operator
        text = self._text(holder, [f"%{i}" for i in range(count)])
        return _Stamp(sample, text, count, self._lexicon)


class _Stamp:
    """Makes expressions or table constraints from variables and constants, with no parsing."""

    def __init__(self, sample: Constraint, text: str, count: int, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._table = sample if isinstance(sample, Extension) else None
        self._fixed: list[Term] = []  # what the template itself names; it follows the arguments
        self._count = count
        words = lexicon.words(text) if self._table else [text]
        self._patterns = tuple([notation.parse_expression(word, self._slot) for word in words])
        self._build = _builder(self._patterns)
        self._safe = -1  # no overflow with values up to this magnitude
        self._risky = False

    def _slot(self, word: str) -> Term:
        if word[0] == "%":
            return Var(int(word[1:]))
        self._fixed.append(self._lexicon.leaf(word))
        return Var(self._count + len(self._fixed) - 1)

    def add(self, words: list[str], name: str | None, line: int) -> bool:
        """Returns False, and adds nothing, if an argument is not a plain variable or constant."""
        lexicon = self._lexicon
        known = lexicon.known
        try:
            slots = [known[word] for word in words]
        except KeyError:
            if not all(word in known or notation.is_integer(word) for word in words):
                return False
            slots = [lexicon.leaf(word) for word in words]
        terms = self._build(slots + self._fixed)
        constraint: Constraint
        if self._table:
            table = self._table
            constraint = Extension(terms, table.table, table.supports, name=name, line=line)
        else:
            constraint = Intension(terms[0], name=name, line=line)
        if lexicon.largest <= self._safe or self._widen():
            lexicon.model.constraints.append(constraint)
        else:
            lexicon.model.add(constraint)
        return True

    def _widen(self) -> bool:
        """Tries to rule out overflow for all arguments at once."""
        if not self._risky:
            reach = 2 * self._lexicon.largest
            domains = [Domain.between(-reach, reach)] * (self._count + len(self._fixed))
            try:
                for pattern in self._patterns:
                    bounds_of(pattern, domains)
                self._safe = reach
            except InputError:
                self._risky = True
        return not self._risky


def _builder(patterns: Terms) -> Callable[[list[Term]], Terms]:
    """A function that copies the patterns, with each `Var(i)` replaced by slot i."""
    if len(patterns) > 1 and all(type(pattern) is Var for pattern in patterns):
        return itemgetter(*[cast(Var, pattern).number for pattern in patterns])
    parts = [_term_builder(pattern) for pattern in patterns]
    return lambda slots: tuple([part(slots) for part in parts])


def _term_builder(pattern: Term) -> _Builder:
    if isinstance(pattern, Var):
        return itemgetter(pattern.number)
    op, args = cast(Call, pattern)
    build_args = _builder(args)
    return lambda slots: tuple.__new__(Call, (op, build_args(slots)))

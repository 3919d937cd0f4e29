"""The identifiers that stand for symbolic values in XCSP3, which allows no other text there.

A value such as "Deep Blue" is spelled `Deep_Blue`, in a file and in `v` lines alike, so that other
solvers and checkers agree with both. The `note` of `<variables>`, which they ignore, maps each such
identifier back to its value, in JSON.
"""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterator
from itertools import count
from unicodedata import combining, is_normalized, normalize

from tdsolve.errors import InputError
from tdsolve.formats.xcsp.syntax import SYMBOLS_NOTE
from tdsolve.formats.xcsp.xmltree import excerpt
from tdsolve.model.model import Model, is_symbol, quoted


def words_in_answers(model: Model) -> list[str]:
    """The word for each symbol in a `v` line: that of the model's file, if it came from one."""
    words = _identifiers(model, ())
    return [
        model.spellings.get(symbol, word) for symbol, word in zip(model.symbols, words, strict=True)
    ]


def keeping_accents(xml: str) -> str:
    """Reading composes the accents of a text, but not those in character references."""
    return xml if is_normalized("NFC", xml) else xml.encode("ascii", "xmlcharrefreplace").decode()


def words_in_file(model: Model) -> list[str]:
    """The identifier for each symbol in an XCSP3 file."""
    from tdsolve.model.symbols import symbols_in_terms

    # Among terms, a word that names a variable is that variable.
    ambiguous = _names(model).intersection([model.spellings.get(s, s) for s in model.symbols])
    if ambiguous:
        ambiguous.intersection_update([model.spellings.get(s, s) for s in symbols_in_terms(model)])
    return _identifiers(model, ambiguous)


def _names(model: Model) -> set[str]:
    return {*model.names, *[array.name for array in model.arrays]}


def _identifiers(model: Model, ambiguous: Collection[str]) -> list[str]:
    """Distinct identifiers. A symbol keeps its spelling, or else its own text, where it can."""
    kept = {word: symbol for symbol, word in model.spellings.items()}
    for symbol in model.symbols:
        if symbol not in model.spellings:
            kept.setdefault(symbol, symbol)
    words = {symbol: w for w, symbol in kept.items() if is_symbol(w) and w not in ambiguous}
    if len(words) < len(model.symbols):
        taken = {*kept, *model.symbols, *_names(model)}
        suffixes: dict[str, Iterator[int]] = {}
        for symbol in model.symbols:
            if symbol not in words:
                word = stem = _stem(symbol)
                while word in taken:
                    word = f"{stem}_{next(suffixes.setdefault(stem, count(2)))}"
                taken.add(word)
                words[symbol] = word
    return [words[symbol] for symbol in model.symbols]


def _stem(symbol: str) -> str:
    letters = "".join([letter for letter in normalize("NFKD", symbol) if not combining(letter)])
    stem = re.sub("[^A-Za-z0-9]+", "_", letters)
    return stem if stem[:1].isalpha() else "s_" + stem.lstrip("_")


def note_of(symbols: list[str], words: list[str]) -> str:
    """The `note` attribute of `<variables>`, with a space before it. Empty if none is needed."""
    pairs = [f'"{w}": {quoted(s)}' for s, w in zip(symbols, words, strict=True) if s != w]
    escaped = re.sub("[&<>']", lambda found: f"&#{ord(found[0])};", ", ".join(pairs))
    return f" note='{SYMBOLS_NOTE}{{{escaped}}}'" if pairs else ""


def restore_symbols(model: Model, note: str) -> None:
    """Gives a model that was just read the symbols that its note lists."""
    try:
        texts = json.loads(note.removeprefix(SYMBOLS_NOTE))
    except (ValueError, RecursionError):
        texts = None
    if not isinstance(texts, dict) or not all(type(text) is str for text in texts.values()):
        raise InputError("the note of <variables> must map identifiers to strings, in JSON")
    spellings: dict[str, str] = {}
    for word in model.symbols:
        if (other := spellings.setdefault(texts.get(word, word), word)) != word:
            raise InputError(
                f"by the note of <variables>, {excerpt(other)} and {excerpt(word)} are one value"
            )
    model.symbols = list(spellings)
    model.spellings = {symbol: word for symbol, word in spellings.items() if symbol != word}

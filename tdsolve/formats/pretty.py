"""Solutions for people to read: names with their values, and arrays as grids."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import product

from tdsolve.formats.xcsp.solutions import declarations, value_words
from tdsolve.model.model import Array, Model, readable
from tdsolve.model.terms import Values

_HOLE = "."
_HIDDEN = "*"


class PrettyWriter:
    """Writes solutions of one model as `--pretty` prints them.

    A hidden variable is left out, or shown as `*` if others of its array are shown.
    """

    def __init__(self, model: Model, hidden: Collection[int] = ()) -> None:
        self._model, self._hidden = model, set(hidden)
        self._symbols = list(map(readable, model.symbols))
        absent = {-1, *hidden, *(model.annotations.introduced if model.annotations else ())}
        self._shown = [each for each in declarations(model) if not absent.issuperset(each.cells)]

    def lines(self, values: Values) -> Iterator[str]:
        words = value_words(self._model, values, self._symbols)
        for number in self._hidden:
            words[number] = _HIDDEN
        for array in self._shown:
            cells = [words[number] if number >= 0 else _HOLE for number in array.cells]
            if len(array.shape) < 2:
                yield f"{array.name}{'[]' * len(array.shape)} = {' '.join(cells)}"
            else:
                yield from _grids(array, cells)


def _grids(array: Array, cells: list[str]) -> Iterator[str]:
    """A grid of the last two dimensions, for each index of the others."""
    *outer, rows, columns = array.shape
    widths = [max(map(len, cells[column::columns])) for column in range(columns)]
    starts = iter(range(0, len(cells), columns))
    for indexes in product(*map(range, outer)):
        yield array.name + "".join(f"[{index}]" for index in indexes) + "[][] ="
        for _ in range(rows):
            start = next(starts)
            yield "  " + " ".join(map(str.rjust, cells[start : start + columns], widths))

"""Between variables' numbers and their names."""

import re
from collections.abc import Container, Iterable
from typing import Any, TypeAlias

from tdsolve.errors import InputError
from tdsolve.model.model import Model
from tdsolve.model.terms import Values

Solution: TypeAlias = dict[str, int | str]


def named(model: Model, values: Values, hidden: Container[int] = ()) -> Solution:
    pairs = enumerate(zip(model.names, values, strict=True))
    return {name: model.shown(x, value) for x, (name, value) in pairs if x not in hidden}


def named_marginals(
    model: Model, marginals: list[dict[int, int]], hidden: Container[int]
) -> dict[str, dict[int | str, int]]:
    def shown(x: int) -> dict[Any, int]:
        if x not in model.symbolic:
            return marginals[x]
        return {model.shown(x, value): number for value, number in marginals[x].items()}

    return {model.names[x]: shown(x) for x in range(len(marginals)) if x not in hidden}


def numbers_of(model: Model, words: Iterable[str]) -> list[int]:
    """Each word is a variable, an array, or part of one as XCSP3 writes it: `x[2..5][]`."""
    by_name = {name: [x] for x, name in enumerate(model.names)}
    found: list[int] = []
    for word in words:
        numbers = by_name.get(word) or cells_of(model, word)
        if not numbers:
            raise InputError(f"no variable is named {word}")
        found += numbers
    return list(dict.fromkeys(found))


def cells_of(model: Model, word: str) -> list[int]:
    """The variables of an array, or of a part of it. There are none if no array has that name."""
    parts = re.fullmatch(r"([^\[\]]+)((?:\[(?:\d+(?:\.\.\d+)?)?\])*)", word)
    array = next((a for a in model.arrays if parts and a.name == parts[1]), None)
    if parts is None or array is None:
        return []
    slices = re.findall(r"\[(\d*)(?:\.\.(\d+))?\]", parts[2]) or [("", "")] * len(array.shape)
    if len(slices) != len(array.shape):
        raise InputError(f"{word} does not fit the array {array.name}{'[]' * len(array.shape)}")
    places = [0]
    for (low, high), length in zip(slices, array.shape, strict=True):
        indexes = range(int(low), int(high or low) + 1) if low else range(length)
        if indexes.stop > length:
            raise InputError(f"{word} goes past the end of {array.name}")
        places = [position * length + index for position in places for index in indexes]
    return [array.cells[position] for position in places if array.cells[position] >= 0]

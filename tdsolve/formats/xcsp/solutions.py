"""Writes solutions as XCSP3 `<instantiation>` elements."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from tdsolve.model.model import Array, Model
from tdsolve.model.terms import Values


def costs_text(costs: Sequence[int], model: Model) -> str:
    """The cost, or the costs of ranked objectives in their order."""
    return " ".join(map(model.objective.text if model.objective else str, costs))


def declarations(model: Model) -> list[Array]:
    """The arrays, and the other variables as arrays of no dimension, in order of declaration."""
    outside = set(range(len(model.names))).difference(*[array.cells for array in model.arrays])
    alone = [Array(model.names[x], (), [x]) for x in outside]
    return sorted([*alone, *model.arrays], key=lambda array: max(array.cells))


def value_words(model: Model, values: Values, symbols: Sequence[str]) -> list[str]:
    """The value of each variable as text, given the text for each of the model's symbols."""
    word_of = {value: str(value) for value in set(values)}  # large models repeat few values
    words = list(map(word_of.__getitem__, values))
    for number in model.symbolic:
        words[number] = symbols[values[number]]
    return words


class InstantiationWriter:
    """Writes solutions of one model. Hidden variables and the holes of arrays are shown as `*`."""

    def __init__(self, model: Model, hidden: Collection[int] = ()) -> None:
        arrays, starred = declarations(model), {-1, *hidden}
        self._model, self._symbols = model, model.symbols
        if model.symbols:
            from tdsolve.formats.xcsp.spelling import keeping_accents, words_in_answers

            self._symbols = list(map(keeping_accents, words_in_answers(model)))
        self._list = " ".join([array.name + "[]" * len(array.shape) for array in arrays])
        self._numbers = [-1 if x in starred else x for array in arrays for x in array.cells]

    def format(self, values: Values, costs: Sequence[int] = (), optimal: bool = False) -> str:
        """The element on one line, with no line end."""
        words = value_words(self._model, values, self._symbols)
        words.append("*")  # at index -1
        head = f'type="{"optimum" if optimal else "solution"}"'
        if costs:
            head += f' cost="{costs_text(costs, self._model)}"'
        return (
            f"<instantiation {head}> <list> {self._list} </list> "
            f"<values> {' '.join([words[x] for x in self._numbers])} </values> </instantiation>"
        )

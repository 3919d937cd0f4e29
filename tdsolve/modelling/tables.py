"""Tuples, transitions and predicates given in Python."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from tdsolve.errors import InputError
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.generic import STAR, Table, Transition
from tdsolve.model.model import Model
from tdsolve.model.symbols import is_symbolic
from tdsolve.model.terms import Terms
from tdsolve.modelling.expression import integer, items_of
from tdsolve.modelling.lowering import Lowering


def table_of(rows: Any, terms: Terms, model: Model | None) -> Table:
    """Rows with a value that no variable can take are dropped. A row of one value may be bare."""
    model = model or Model()
    symbols = {symbol: index for index, symbol in enumerate(model.symbols)}
    columns = [symbols if is_symbolic(term, model) else None for term in terms]
    kept: list[Any] = []
    for row in items_of(rows, "rows"):
        cells = [row] if isinstance(row, str) or not isinstance(row, Iterable) else list(row)
        if len(cells) != len(terms):
            raise InputError(f"the row {row!r:.50} needs {len(terms)} values")
        cells = list(map(_cell, cells, columns))
        if None not in cells:
            kept.append(cells)
    return Table.of(len(terms), kept)


def _cell(value: Any, symbols: dict[str, int] | None) -> int | None:
    if isinstance(value, str) and value == "*":
        return STAR
    if symbols is None:
        return number if abs(number := integer(value)) <= MAX_VALUE else None
    if not isinstance(value, str):
        raise InputError(f"expected a symbol, not {value!r:.50}")
    return symbols.get(value)


def transitions_of(
    given: Any, states: list[Hashable], read: Lowering
) -> tuple[tuple[Transition, ...], list[str]]:
    """The transitions with their states renamed to strings, and the new names of `states`."""
    names: dict[Hashable, str] = {}

    def name(state: Any) -> str:
        if not isinstance(state, Hashable):
            raise InputError(f"a state must be hashable, unlike {state!r:.50}")
        return names.setdefault(state, f"q{len(names)}")

    transitions = []
    for step in items_of(given, "transitions"):
        if len(parts := items_of(step, "(state, value, state)")) != 3:
            raise InputError(f"expected (state, value, state), not {step!r:.50}")
        labels = read.constants(parts[1])
        transitions += [Transition(name(parts[0]), label, name(parts[2])) for label in labels]
    return tuple(transitions), list(map(name, states))


@dataclass
class WithSymbols:
    """Calls a user's function with strings for its symbolic arguments. It can be pickled."""

    function: Callable[..., object]
    symbolic: list[bool]
    symbols: list[str]

    def __call__(self, *values: int) -> object:
        pairs = zip(values, self.symbolic, strict=True)
        return self.function(*[self.symbols[v] if symbolic else v for v, symbolic in pairs])

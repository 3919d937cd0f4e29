"""Converts the rows of a `table`, the transitions of an automaton, and a `predicate` function."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tdsolve._arguments import (
    check_ordered,
    comes_from,
    is_collection,
    is_data_frame,
    items_of,
    warn,
)
from tdsolve.errors import InputError
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.constraints.generic import STAR, Table, Transition
from tdsolve.model.model import Model
from tdsolve.model.symbols import is_symbolic
from tdsolve.model.terms import Terms, Var
from tdsolve.modelling.expression import Variable, integer
from tdsolve.modelling.lists import is_indexed, members
from tdsolve.modelling.lowering import Lowering

# The ways in which a row may label its values. Each has one label for each column.
Labellings = list[Sequence[Hashable]]


def labellings_of(given: Any, columns: list[Any]) -> Labellings:
    """The labels that a row may use: the keys of the terms' dict, variables, names or positions."""
    found: Labellings = [list(given)] if is_indexed(given) and len(given) == len(columns) else []
    if all(isinstance(column, Variable) for column in columns):
        found += [columns, [column.name for column in columns]]
    return [*found, range(len(columns))]


def table_of(rows: Any, terms: Terms, model: Model | None, labellings: Labellings) -> Table:
    """Packs the rows, dropping those with an impossible value. A row of one value may be bare."""
    model = model or Model()
    symbols = {symbol: index for index, symbol in enumerate(model.symbols)}
    columns = [symbols if is_symbolic(term, model) else None for term in terms]
    starred = _with_star_as_value(terms, model, symbols["*"]) if "*" in symbols else []
    if is_data_frame(rows):
        fitting = [labels for labels in labellings if set(labels) == set(rows.columns)]
        rows = rows[list(fitting[0])] if fitting else rows
    kept: list[Any] = []
    unknown: set[str] = set()
    for row in items_of(rows, "rows"):
        given = row if type(row) in (list, tuple) else _values_of(row, labellings)
        if len(given) != len(terms):
            raise InputError(f"the row {row!r:.50} needs {len(terms)} values")
        cells = list(map(_cell, given, columns))
        if any(cells[column] == STAR for column in starred):
            raise InputError(
                '"*" in a table is any value, and here it is also a value: rename that'
            )
        if None not in cells:
            kept.append(cells)
        else:
            unknown.update(v for v in given if isinstance(v, str) and v != "*" and v not in symbols)
    if unknown:
        names = ", ".join(repr(str(symbol)) for symbol in sorted(unknown))
        warn(f"no variable has the value {names:.200}: the table's rows with it are dropped")
    return Table.of(len(terms), kept)


def _with_star_as_value(terms: Terms, model: Model, star: int) -> list[int]:
    """The columns whose term may take the symbol "*"."""
    return [
        column
        for column, term in enumerate(terms)
        if is_symbolic(term, model)
        and (type(term) is not Var or star in model.domains[term.number])
    ]


def _values_of(row: Any, labellings: Labellings) -> list[Any]:
    if not isinstance(row, Mapping):
        check_ordered(row)
        return items_of(row) if is_collection(row) else [row]
    for labels in labellings:
        if all(label in row for label in labels):
            return [row[label] for label in labels]
    raise InputError(f"the row {row!r:.50} needs a value under the key or the name of each term")


def _cell(value: Any, symbols: dict[str, int] | None) -> int | None:
    if isinstance(value, str) and value == "*":
        return STAR
    if symbols is None:
        return number if abs(number := integer(value)) <= MAX_VALUE else None
    if not isinstance(value, str):
        raise InputError(f"expected a symbol, not {value!r:.50}")
    return symbols.get(value)


def transitions_of(
    given: Any, states: list[Hashable], lowering: Lowering
) -> tuple[tuple[Transition, ...], list[str]]:
    """The transitions with their states renamed to strings, and the new names of `states`."""
    names: dict[Hashable, str] = {}

    def name(state: Any) -> str:
        if not isinstance(state, Hashable):
            raise InputError(f"a state must be hashable, unlike {state!r:.50}")
        return names.setdefault(state, f"q{len(names)}")

    if comes_from(given, "networkx"):
        raise InputError("a transition is (state, value, state), with the value in the middle")
    transitions = []
    for step in items_of(given, "transitions"):
        check_ordered(step)
        if len(parts := items_of(step, "(state, value, state)")) != 3 or isinstance(step, Mapping):
            raise InputError(f"expected (state, value, state), not {step!r:.50}")
        labels = lowering.constants(members(parts[1]))
        transitions += [Transition(name(parts[0]), label, name(parts[2])) for label in labels]
    for state in states:
        is_known = not isinstance(state, Hashable) or state in names  # `name` refuses the first
        if not is_known and transitions:
            warn(f"the state {state!r:.50} is in no transition")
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

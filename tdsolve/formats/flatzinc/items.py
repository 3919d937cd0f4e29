"""The parts of a FlatZinc file, as the parser hands them on."""

from __future__ import annotations

from typing import Any, NamedTuple


class Annotation(NamedTuple):
    """An annotation, such as `int_search(x, input_order, indomain_min)`."""

    name: str
    arguments: list[Any]


class OutputItem(NamedTuple):
    """A variable or an array that solutions show. A variable has no index sets.

    Each cell is a variable's number.
    """

    name: str
    index_sets: tuple[range, ...]
    cells: list[int]
    is_boolean: bool


class ConstantArray:
    """A named array without variables. It hashes by identity, however long it is."""

    def __init__(self, items: list[Any]) -> None:
        self.items = items


class Slot:
    """In a shape, the variable at some position of the scope. There is one object for each."""

    def __init__(self, position: int, is_boolean: bool) -> None:
        self.position, self.is_boolean = position, is_boolean


class Shape(NamedTuple):
    """A call of a predicate, with slots for its variables and tuples for its arrays."""

    predicate: str
    arguments: tuple[Any, ...]

"""Sums, extremes and the like along the axes of an array. They leave out its holes."""

from __future__ import annotations

import operator
from collections.abc import Callable
from math import prod
from typing import Any

from tdsolve.errors import InputError
from tdsolve.model.terms import LOGICAL
from tdsolve.modelling.arrays.shapes import Grid, broadcast
from tdsolve.modelling.expression import Expression, integer
from tdsolve.modelling.lowering import op_of


def reduced(grid: Grid, name: str, axis: Any, keepdims: bool = False) -> Grid:
    """The reduction of that name along one axis or several, or along all if `axis` is None."""
    every = range(len(grid.shape))
    gone = list(every) if axis is None else grid.axes(axis)
    kept = [each for each in every if each not in gone]
    cells = grid.cells if axis is None else grid.transposed([*kept, *gone]).cells
    shape, size = tuple([grid.shape[a] for a in kept]), prod(grid.shape[a] for a in gone)
    groups = [cells[group * size : (group + 1) * size] for group in range(prod(shape))]
    results = [_REDUCTIONS[name]([cell for cell in group if cell is not None]) for group in groups]
    if keepdims:
        shape = tuple([1 if each in gone else grid.shape[each] for each in every])
    return Grid(shape, results)


def matrix_product(left: Grid, right: Grid) -> Grid:
    """`left @ right`, for vectors and matrices."""
    if {len(left.shape), len(right.shape)} - {1, 2} or left.shape[-1] != right.shape[0]:
        raise InputError(
            f"@ takes vectors and matrices that fit, not the shapes {left.shape} and {right.shape}"
        )
    spread = Grid((*left.shape, *[1] * (len(right.shape) - 1)), left.cells)
    return reduced(combined(operator.mul, spread, right), "sum", len(left.shape) - 1)


def combined(function: Callable[..., Any], *grids: Grid) -> Grid:
    """The function of the cells at each place, after broadcasting. A hole gives a hole."""
    stretched = broadcast(*grids)
    places = zip(*[grid.cells for grid in stretched], strict=True)
    cells = [None if id(None) in map(id, cells) else function(*cells) for cells in places]
    return Grid(stretched[0].shape, cells)


def _balanced(function: Callable[[Any, Any], Any], items: list[Any]) -> Any:
    """The items joined in order, in a tree shallow enough to pickle."""
    while len(items) > 1:
        items = [*map(function, items[::2], items[1::2]), *items[len(items) // 2 * 2 :]]
    return items[0]


def _numbers(cells: list[Any]) -> list[Any]:
    return [cell if isinstance(cell, Expression) else integer(cell) for cell in cells]


def _sum(cells: list[Any]) -> Any:
    # The zeros of a sparse matrix would put their variables into the scope, and widen the graph.
    kept = [cell for cell in _numbers(cells) if not _is_zero_times_variable(cell)]
    return _balanced(operator.add, kept or cells[:1] or [0])


def _is_zero_times_variable(cell: Any) -> bool:
    if op_of(cell) != "mul":
        return False
    a, b = cell._args if type(cell._args[0]) is int else reversed(cell._args)
    return type(a) is int and a == 0 and op_of(b) == "variable"


def _extreme(op: str, cells: list[Any]) -> Any:
    if not cells:
        raise InputError(f"{op} needs at least one cell")
    if any(isinstance(cell, Expression) for cell in cells):
        return Expression(op, *cells)
    return (min if op == "min" else max)(cells)


def _logical(op: str, cells: list[Any]) -> Any:
    tests = [c if op_of(c) in (*LOGICAL, "within", "global") else c != 0 for c in _numbers(cells)]
    return _balanced(operator.and_ if op == "and" else operator.or_, tests or [op == "and"])


_REDUCTIONS: dict[str, Callable[[list[Any]], Any]] = {
    "sum": _sum,
    "prod": lambda cells: _balanced(operator.mul, _numbers(cells) or [1]),
    "min": lambda cells: _extreme("min", cells),
    "max": lambda cells: _extreme("max", cells),
    "all": lambda cells: _logical("and", cells),
    "any": lambda cells: _logical("or", cells),
}

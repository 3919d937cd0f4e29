"""Shapes of nested lists, and numpy's rules to broadcast, transpose and reshape them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, product, zip_longest
from math import prod
from typing import Any, NamedTuple, TypeAlias

from tdsolve._arguments import MAX_ITEMS, check_ordered, is_collection, items_of, whole_number
from tdsolve.errors import InputError
from tdsolve.model.terms import MAX_DEPTH
from tdsolve.modelling.expression import Expression, constant

Shape: TypeAlias = tuple[int, ...]


class Grid(NamedTuple):
    """An array as its shape and its cells in row-major order. A hole is None."""

    shape: Shape
    cells: list[Any]

    def stretched(self, shape: Shape) -> list[Any]:
        """The cells once they are broadcast to a shape."""
        if shape == self.shape:
            return self.cells
        pairs = zip(self.shape, _strides(self.shape), strict=True)
        strides = [stride * (size != 1) for size, stride in pairs]
        return self._gathered(shape, [0] * (len(shape) - len(strides)) + strides)

    def transposed(self, axes: Sequence[int]) -> Grid:
        shape, strides = tuple([self.shape[axis] for axis in axes]), _strides(self.shape)
        return Grid(shape, self._gathered(shape, [strides[axis] for axis in axes]))

    def reshaped(self, sizes: Sequence[int]) -> Grid:
        """One size may be -1, for what the others leave."""
        known = prod(size for size in sizes if size != -1)
        shape = tuple([len(self.cells) // (known or 1) if size == -1 else size for size in sizes])
        if min(sizes, default=0) < -1 or sizes.count(-1) > 1 or prod(shape) != len(self.cells):
            raise InputError(f"{len(self.cells)} cells do not fill the shape {tuple(sizes)}")
        return Grid(shape, self.cells)

    def axes(self, given: Any) -> list[int]:
        """One axis or several, counted from 0. A negative one counts from the end."""
        ndim = len(self.shape)
        axes = [whole_number("an axis", a) for a in (given if is_collection(given) else [given])]
        for axis in axes:
            if not -ndim <= axis < ndim:
                raise InputError(f"an array of shape {self.shape} has no axis {axis}")
        if len({axis % ndim for axis in axes}) < len(axes):
            raise InputError(f"an axis is given twice in {given}")
        return [axis % ndim for axis in axes]

    def nested(self, kind: type[list[Any]]) -> Any:
        """The cells in nested lists of a class. With no dimension, it is the only cell."""
        items = self.cells
        for axis in reversed(range(len(self.shape))):
            size, rows = self.shape[axis], range(prod(self.shape[:axis]))
            items = [kind(items[row * size : (row + 1) * size]) for row in rows]
        return items[0]

    def _gathered(self, shape: Shape, strides: Sequence[int]) -> list[Any]:
        steps = [[i * stride for i in range(n)] for n, stride in zip(shape, strides, strict=True)]
        return [self.cells[sum(offsets)] for offsets in product(*steps)]


def _strides(shape: Shape) -> list[int]:
    return [prod(shape[axis + 1 :]) for axis in range(len(shape))]


def shape_of(rows: Any) -> Shape:
    """The shape of nested lists, by their first items alone."""
    shape: list[int] = []
    while isinstance(rows, list) and len(shape) < MAX_DEPTH:
        shape.append(len(rows))
        rows = next(iter(rows), None)
    return tuple(shape)


def ragged() -> InputError:
    return InputError("the rows of an array need one length")


def grid_of(items: Any) -> Grid:
    """The grid of nested collections of terms, or of one term."""
    shape: list[int] = []
    level = [items]
    while level and _is_row(level[0]):
        if len(shape) == MAX_DEPTH:
            raise InputError(f"lists are nested more than {MAX_DEPTH} deep")
        rows = list(map(_row, level))
        if len(set(map(len, rows))) > 1:
            raise ragged()
        shape.append(len(rows[0]))
        level = list(chain.from_iterable(rows))
    return Grid(tuple(shape), [c if isinstance(c, Expression) else _constant(c) for c in level])


def _is_row(item: Any) -> bool:
    return isinstance(item, list) or (not isinstance(item, Expression) and is_collection(item))


def _row(items: Any) -> list[Any]:
    if isinstance(items, list):
        return items
    if not _is_row(items):
        raise ragged()
    if isinstance(items, dict):
        raise InputError("a dict is no array: pass its .values(), or index it with element")
    check_ordered(items)
    return items_of(items)


def _constant(cell: Any) -> Any:
    if cell is None or type(cell) in (int, bool):
        return cell
    if _is_row(cell):
        raise ragged()
    return bool(cell) if type(cell).__name__ in ("bool", "bool_") else constant(cell)


def common_shape(*shapes: Shape) -> Shape | None:
    """The shape that all of these broadcast to, if there is one."""
    common = []
    for sizes in zip_longest(*map(reversed, shapes), fillvalue=1):
        if len(distinct := set(sizes) - {1}) > 1:
            return None
        common.append(distinct.pop() if distinct else 1)
    return tuple(reversed(common))


def broadcast(*grids: Grid) -> list[Grid]:
    """The grids, stretched to their common shape."""
    shape = common_shape(*[grid.shape for grid in grids])
    if shape is None:
        shown = " and ".join([str(grid.shape) for grid in grids])
        raise InputError(f"arrays of shapes {shown} cannot be broadcast together")
    if prod(shape) > MAX_ITEMS:
        raise InputError(f"an array of shape {shape} has more than {MAX_ITEMS:,} cells")
    return [Grid(shape, grid.stretched(shape)) for grid in grids]

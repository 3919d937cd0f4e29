"""numpy's indexing on nested lists, where an index may also be an expression.

It visits only the cells that it returns or picks among, so a row or a column of a large array is
cheap.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, product
from typing import Any, NamedTuple

from tdsolve.errors import InputError
from tdsolve.model.terms import LOGICAL
from tdsolve.modelling.arrays.shapes import Grid, Shape, broadcast, grid_of, ragged, shape_of
from tdsolve.modelling.expression import Expression
from tdsolve.modelling.lowering import op_of


class _Subscript(NamedTuple):
    """A parsed subscript. The axes in `sliced` take all their combinations, and `paired` do not."""

    sliced: list[tuple[int | None, range]]  # None is a new axis
    paired: dict[int, Grid]  # the indexes, by axis
    paired_at: int  # where the shape of those goes among the sliced axes


def subscripted(rows: list[Any], key: Any) -> Grid:
    """`rows[key]`."""
    shape = shape_of(rows)
    sliced, paired, at = _parsed(key if isinstance(key, tuple) else (key,), shape)
    grids = broadcast(*paired.values())
    choices: list[Sequence[Any]] = [span for _, span in sliced]
    choices.insert(at, list(zip(*[grid.cells for grid in grids], strict=True)) if grids else [()])
    axes = [*[axis for axis, _ in sliced], *paired]
    order = [axes.index(axis) for axis in range(len(shape))]
    cells = []
    for chosen in product(*choices):
        indexes = (*chosen[:at], *chosen[at + 1 :], *chosen[at])
        cells.append(_cell(rows, shape, [indexes[place] for place in order]))
    sizes = [len(span) for _, span in sliced]
    return Grid((*sizes[:at], *(grids[0].shape if grids else ()), *sizes[at:]), cells)


def _parsed(key: tuple[Any, ...], shape: Shape) -> _Subscript:
    parts = [p if p is None or p is ... or isinstance(p, slice) else grid_of(p) for p in key]
    left = len(shape) - sum(map(_axes_taken, parts))
    if left < 0 or sum(part is ... for part in parts) > 1:
        raise IndexError(f"too many indexes for an array of shape {shape}")
    sliced: list[tuple[int | None, range]] = []
    paired: dict[int, Grid] = {}
    axis, places, paired_at = 0, [], 0
    for place, part in enumerate(parts if ... in parts else [*parts, ...]):
        if part is None:
            sliced.append((None, range(1)))
        elif part is ...:
            sliced += [(each, range(shape[each])) for each in range(axis, axis + left)]
            axis += left
        elif isinstance(part, slice):
            sliced.append((axis, range(shape[axis])[part]))
            axis += 1
        else:
            places.append(place)
            paired_at = len(sliced)
            for indexes in _true_cells(part, shape[axis:]) if _is_mask(part) else [part]:
                paired[axis] = _checked(indexes, shape[axis])
                axis += 1
    are_adjacent = not places or places[-1] - places[0] < len(places)
    return _Subscript(sliced, paired, paired_at if are_adjacent else 0)


def _is_mask(part: Grid) -> bool:
    return bool(part.shape and part.cells) and all(type(cell) is bool for cell in part.cells)


def _axes_taken(part: Any) -> int:
    if isinstance(part, Grid) and _is_mask(part):
        return len(part.shape)
    return part is not None and part is not ...


def _true_cells(mask: Grid, shape: Shape) -> list[Grid]:
    """The indexes of a mask's true cells along each of its axes."""
    if mask.shape != shape[: len(mask.shape)]:
        raise IndexError(f"a mask of shape {mask.shape} does not fit the shape {shape}")
    chosen = list(compress(product(*map(range, mask.shape)), mask.cells))
    return [Grid((len(chosen),), [cell[a] for cell in chosen]) for a in range(len(mask.shape))]


def _checked(indexes: Grid, size: int) -> Grid:
    for index in indexes.cells:
        if not isinstance(index, Expression):
            if not isinstance(index, int):
                raise TypeError(f"an index is an integer or an expression, not {index!r:.50}")
            if not -size <= index < size:
                raise IndexError(f"the index {index} is outside an axis of {size} cells")
        elif indexes.shape and op_of(index) in LOGICAL:
            raise InputError(
                "comparisons cannot select cells until they are solved: "
                "multiply by them, or use .implies()"
            )
    return indexes


def _cell(rows: Any, shape: Shape, indexes: list[Any]) -> Any:
    """The cell at some indexes. Those that are expressions make it an `element`."""
    for depth, index in enumerate(indexes):
        if not isinstance(rows, list) or len(rows) != shape[depth]:
            raise ragged()
        if isinstance(index, Expression):
            rest = indexes[depth + 1 :]
            return _element(index, [_cell(row, shape[depth + 1 :], rest) for row in rows])
        rows = list.__getitem__(rows, index)
    return rows


def _element(index: Expression, items: list[Any]) -> Expression:
    """`items[index]`. Among elements of lists with one index, it is an element of their matrix."""
    if items and all(op_of(item) == "element" and item._detail is None for item in items):
        column, *first = items[0]._args
        if all(item._args[0] is column and len(item._args) == len(first) + 1 for item in items):
            cells = [cell for item in items for cell in item._args[1:]]
            return Expression("element", index, column, *cells, detail=len(first))
    return Expression("element", index, *items)


def assign(rows: list[Any], key: Any, value: Any) -> None:
    """`rows[key] = value`, where the value is broadcast."""
    shape = shape_of(rows)
    places = subscripted(Grid(shape, list(product(*map(range, shape)))).nested(list), key)
    stretched, values = broadcast(places, grid_of(value))
    if stretched.shape != places.shape:
        raise InputError(f"values of shape {values.shape} do not fit the shape {places.shape}")
    for (*outer, last), cell in zip(places.cells, values.cells, strict=True):
        _cell(rows, shape, outer)[last] = cell

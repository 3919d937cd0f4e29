"""The rows and columns of a model's arrays, along which values are rearranged."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from math import prod
from typing import TypeAlias

from tdsolve.model.model import Array

Grid: TypeAlias = list[list[int]]  # parallel lines of variables, such as the rows of a matrix


def grids_of(arrays: Iterable[Array], decisions: Collection[int]) -> list[Grid]:
    """The lines along each axis of each array that holds decision variables.

    Decision variables that are in no array make one more line, in their order.
    """
    grids, chosen, loose = [], set(decisions), set(decisions)
    for array in arrays:
        if chosen.isdisjoint(array.cells):
            continue
        loose.difference_update(array.cells)
        for axis, length in enumerate(array.shape):
            stride = prod(array.shape[axis + 1 :])
            blocks = range(0, len(array.cells), stride * length)
            starts = [block + offset for block in blocks for offset in range(stride)]
            lines = [array.cells[start : start + stride * length : stride] for start in starts]
            grids.append([[x for x in line if x >= 0] for line in lines])
    grids.append([sorted(loose)])
    useful = [
        [line for line in grid if len(line) > 1 and not chosen.isdisjoint(line)] for grid in grids
    ]
    return [grid for grid in useful if grid]

"""The arrays that `Problem.array` returns, which are lists first and numpy's arrays second.

Whatever has a meaning for nested lists keeps it: `x + y` concatenates, `2 * x` repeats, and
`x == y` has the truth value that lists give. What has none, as `x + y <= 1`, has numpy's meaning.
So a concatenation remembers its operands, for an operator that lists lack.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable
from contextlib import suppress
from numbers import Integral
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias, TypeVar

from tdsolve._arguments import comes_from, is_collection, warn
from tdsolve.errors import InputError
from tdsolve.modelling.arrays.expression_array import (
    COMPARISONS,
    EQUALITIES,
    ExpressionArray,
    Operators,
    elementwise,
    operand_grid,
)
from tdsolve.modelling.arrays.reductions import combined
from tdsolve.modelling.arrays.shapes import Grid, common_shape, grid_of, shape_of
from tdsolve.modelling.expression import Expression

_Item = TypeVar("_Item")
_Summands: TypeAlias = tuple[tuple[int, list[Any]], ...]  # lists, each with its coefficient

_ADVICE = (
    "on declared arrays, + joins lists and * by an integer repeats them: write "
    "tdsolve.array(x) + y to work cell by cell, or tdsolve.array(x + y) for the joined list"
)


class _ListFirst(Operators[_Item]):
    """The operators of an array on which those of a list come first."""

    _was_extended = False  # by `+=` or `*=`, which numpy would read another way

    def _summands(self) -> _Summands | None:
        """What it adds up to as an array, or None if that is not clear."""
        return ((1, list(self)),)

    def _apply(self, op: str, other: Any, reflected: bool) -> Any:
        if op in EQUALITIES and not _is_array(other):
            return self._equality(op, other)
        if op == "add" and _is_list(other):
            # In `items += x`, a plain list must be left to extend itself.
            return NotImplemented if reflected else self._joined(other)
        if op == "mul" and isinstance(other, Integral):
            summands = self._summands()
            scaled = summands and tuple([(n * int(other), items) for n, items in summands])
            return Concatenation.of(list.__mul__(self, int(other)), scaled)
        if op in COMPARISONS and _is_list(other):
            left, right = self._grid(), operand_grid(other)
            if not any(isinstance(cell, Expression) for cell in left.cells + right.cells):
                return getattr(operator, op)(left.nested(list), right.nested(list))
        own = self._beside_array(other) if op not in COMPARISONS and _is_array(other) else self
        return elementwise(op, other, own) if reflected else elementwise(op, own, other)

    def __iadd__(self, other: Any) -> Any:  # type: ignore[misc]
        if _is_array(other) or not isinstance(other, Iterable):
            return self.__add__(other)
        if isinstance(other, list) and shape_of(other) == shape_of(self):
            self._was_extended = True
        self.extend(other)
        return self

    def __imul__(self, other: Any) -> Any:  # type: ignore[misc]
        if not isinstance(other, Integral):
            return self.__mul__(other)
        self._was_extended = True
        self[:] = list(self) * int(other)
        return self

    def _joined(self, other: list[Any]) -> Concatenation:
        own = self._summands()
        others = other._summands() if isinstance(other, _ListFirst) else ((1, list(other)),)
        summands = None
        if own and others and shape_of(own[0][1]) == shape_of(others[0][1]):
            summands = own + others
        return Concatenation.of([*self, *other], summands)

    def _equality(self, op: str, other: Any) -> Any:
        """The comparisons of the cells, with the truth value that lists give if they give one."""
        are_equal = None
        if not isinstance(other, Expression):
            with suppress(InputError):  # which is what two different variables raise
                are_equal = isinstance(other, list) and list(self) == list(other)
        if are_equal and not (_has_lost_cells(self) or _has_lost_cells(other)):
            return op == "eq"
        try:
            comparisons = elementwise(op, self, other)
        except InputError:
            if are_equal is None:
                raise
            return are_equal == (op == "eq")
        comparisons.truth_of_lists = None if are_equal is None else are_equal == (op == "eq")
        return comparisons

    def _beside_array(self, other: Any) -> Any:
        """What it is in arithmetic with a numpy array, which takes any list whose shape fits."""
        shape, summands = tuple(other.shape), self._summands()
        if not summands:
            return list(self)
        own, summed = shape_of(self), shape_of(summands[0][1])
        if own == summed or common_shape(own, shape) is None:
            return self
        if common_shape(summed, shape) is not None:
            warn(f"this list of shape {own} is taken as it is, since {_ADVICE}")
        return list(self)


def _is_list(value: Any) -> bool:
    return isinstance(value, list) and not _is_array(value)


def _is_array(value: Any) -> bool:
    """Whether it has numpy's meaning throughout."""
    if isinstance(value, list):
        return isinstance(value, Operators) and not isinstance(value, _ListFirst)
    return is_collection(value) and comes_from(value, "numpy")


def _has_lost_cells(value: Any) -> bool:
    """As a list, `-1 * x` is empty."""
    return isinstance(value, Concatenation) and any(n < 1 for n, _ in value._summands() or ())


class VariableArray(_ListFirst[_Item], ExpressionArray[_Item]):
    """The nested lists of a declared array, or a row or a slice of them.

    It is an `ExpressionArray`, except that `+` with a list and `*` with an integer make longer
    lists, as on any list.
    """

    _has_numpy_members = False

    def _summands(self) -> _Summands | None:
        return None if self._was_extended else super()._summands()

    def _grid(self) -> Grid:
        if self._was_extended:
            raise InputError(_ADVICE)
        return grid_of(self)


class Concatenation(_ListFirst[Any]):
    """The list `x + y` or `2 * x`. Under an operator that lists lack, it is the cells' sum."""

    _parts: _Summands | None = None
    _made_with: tuple[Any, ...] = ()  # its items at first

    @classmethod
    def of(cls, items: list[Any], summands: _Summands | None) -> Concatenation:
        joined = cls(items)
        if summands:
            joined._parts, joined._made_with = summands, tuple(items)
        return joined

    def _summands(self) -> _Summands | None:
        made = self._made_with
        is_unchanged = len(self) == len(made) and all(map(operator.is_, self, made))
        return self._parts if is_unchanged else None

    def _grid(self) -> Grid:
        summands = self._summands()
        if not summands:
            raise InputError(_ADVICE)
        grids = [
            grid_of(items) if n == 1 else combined(operator.mul, grid_of(n), grid_of(items))
            for n, items in summands
        ]
        return combined(lambda first, *others: sum(others, first), *grids)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> NoReturn:
            advice = f": {_ADVICE}" if hasattr(ExpressionArray, name) else ""
            raise AttributeError(f"a list has no attribute {name!r}{advice}")


def refuse_concatenation(value: Any) -> None:
    """Raises InputError for a list such as `x + y`, where either of its meanings would fit."""
    if isinstance(value, Concatenation) and value._summands():
        raise InputError(_ADVICE)

"""The types of operators and methods that functions make. Only a type checker imports this.

The type of an array spells out its dimensions, as that of nested lists does. It is exact up to
three of them, and has `Any` as its cells where the dimensions depend on a value.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypeVar, overload

from tdsolve.modelling.arrays.expression_array import ExpressionArray
from tdsolve.modelling.expression import Expression, Operand

Cell: TypeAlias = Expression | int | str
Rows1: TypeAlias = Sequence[Cell]
Rows2: TypeAlias = Sequence[Rows1]
Rows3: TypeAlias = Sequence[Rows2]
Array1: TypeAlias = ExpressionArray[Expression]
Array2: TypeAlias = ExpressionArray[Array1]
Array3: TypeAlias = ExpressionArray[Array2]

_Other_contra = TypeVar("_Other_contra", contravariant=True)
_Result_co = TypeVar("_Result_co", covariant=True)


class NumpyArray(Protocol):
    @property
    def __array_priority__(self) -> float: ...
    def __len__(self) -> int: ...


class _BoundToExpression(Protocol):
    @overload
    def __call__(self, other: Cell, /) -> Expression: ...
    @overload
    def __call__(self, other: ExpressionArray[Any] | NumpyArray, /) -> ExpressionArray[Any]: ...
    @overload
    def __call__(self, other: Operand, /) -> Expression: ...


class ScalarOperator(Protocol):
    """A binary operator of an expression."""

    def __get__(self, left: Expression, owner: Any = None, /) -> _BoundToExpression: ...


class _BoundToArray(Protocol[_Other_contra, _Result_co]):
    @overload
    def __call__(self, other: _Other_contra, /) -> _Result_co: ...
    @overload
    def __call__(self, other: object, /) -> ExpressionArray[Any]: ...


class ArrayOperator(Protocol):
    """A binary operator of an array, cell by cell."""

    @overload
    def __get__(self, left: Rows1, owner: Any = None, /) -> _BoundToArray[Cell | Rows1, Array1]: ...
    @overload
    def __get__(
        self, left: Rows2, owner: Any = None, /
    ) -> _BoundToArray[Cell | Rows1 | Rows2, Array2]: ...
    @overload
    def __get__(
        self, left: Rows3, owner: Any = None, /
    ) -> _BoundToArray[Cell | Rows1 | Rows2 | Rows3, Array3]: ...
    @overload
    def __get__(self, left: object, owner: Any = None, /) -> _BoundToArray[object, Any]: ...


class _BoundUnary(Protocol[_Result_co]):
    def __call__(self) -> _Result_co: ...


class UnaryOperator(Protocol):
    @overload
    def __get__(self, array: Rows1, owner: Any = None, /) -> _BoundUnary[Array1]: ...
    @overload
    def __get__(self, array: Rows2, owner: Any = None, /) -> _BoundUnary[Array2]: ...
    @overload
    def __get__(self, array: object, owner: Any = None, /) -> _BoundUnary[ExpressionArray[Any]]: ...


class _BoundReduction(Protocol[_Result_co]):
    @overload
    def __call__(self, axis: None = None, *, keepdims: Literal[False] = False) -> Expression: ...
    @overload
    def __call__(self, axis: int, *, keepdims: Literal[False] = False) -> _Result_co: ...
    @overload
    def __call__(self, axis: int | Sequence[int] | None = None, *, keepdims: bool = ...) -> Any: ...


class Reduction(Protocol):
    """A method such as `sum`."""

    @overload
    def __get__(self, array: Rows1, owner: Any = None, /) -> _BoundReduction[Expression]: ...
    @overload
    def __get__(self, array: Rows2, owner: Any = None, /) -> _BoundReduction[Array1]: ...
    @overload
    def __get__(self, array: Rows3, owner: Any = None, /) -> _BoundReduction[Array2]: ...
    @overload
    def __get__(self, array: object, owner: Any = None, /) -> _BoundReduction[Any]: ...

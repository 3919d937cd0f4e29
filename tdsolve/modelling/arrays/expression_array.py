"""`ExpressionArray`: nested lists of terms, with numpy's indexing, operators and methods."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from math import prod
from numbers import Real
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, Self, SupportsIndex, TypeVar, overload

from tdsolve._arguments import comes_from, flag, is_collection, items_of
from tdsolve.errors import InputError
from tdsolve.model.terms import LOGICAL
from tdsolve.modelling.arrays.reductions import combined, matrix_product, reduced
from tdsolve.modelling.arrays.shapes import Grid, Shape, grid_of, shape_of
from tdsolve.modelling.arrays.subscripts import assign, subscripted
from tdsolve.modelling.expression import Expression, Operand, integer
from tdsolve.modelling.lists import flattened
from tdsolve.modelling.lowering import op_of

if TYPE_CHECKING:
    from tdsolve.modelling.arrays.signatures import (
        Array1,
        ArrayOperator,
        Reduction,
        Rows1,
        Rows2,
        UnaryOperator,
    )

_Item = TypeVar("_Item")
_Cell = TypeVar("_Cell")
_Leaf = TypeVar("_Leaf", bound=Expression | int | str)

EQUALITIES = ("eq", "ne")
COMPARISONS = (*EQUALITIES, "lt", "le", "ge", "gt")
_TESTS = (*COMPARISONS, "and_", "or_", "xor", "implies")


def _implies(condition: Any, other: Any) -> Any:
    return Expression("imp", condition, other)


def _inverted(cell: Any) -> Any:
    return ~cell if isinstance(cell, Expression) else not integer(cell)


def _is_operand(other: Any, op: str) -> bool:
    """pandas and scipy have arithmetic of their own on lists, which is left to them."""
    if isinstance(other, str):
        return op in EQUALITIES
    if isinstance(other, Expression | Real | list | tuple | range) or comes_from(other, "numpy"):
        return True
    return op in COMPARISONS and comes_from(other, "pandas")


def operand_grid(value: Any) -> Grid:
    return value._grid() if isinstance(value, Operators) else grid_of(value)


def elementwise(op: str, left: Any, right: Any) -> Any:
    """The function of that name in `operator`, on each pair of cells."""
    left, right = operand_grid(left), operand_grid(right)
    if op == "matmul":
        return matrix_product(left, right).nested(ExpressionArray)
    grid = combined(_implies if op == "implies" else getattr(operator, op), left, right)
    return grid.nested(ComparisonArray if op in _TESTS else ExpressionArray)


def with_each_cell(method: Callable[[Expression, Any], Any], left: Expression, array: Any) -> Any:
    """An operator of an expression, where the other operand is an array."""
    grid = combined(lambda cell: method(left, cell), operand_grid(array))
    are_tests = any(op_of(cell) in LOGICAL for cell in grid.cells)
    return grid.nested(ComparisonArray if are_tests else ExpressionArray)


def _operator(op: str, reflected: bool = False) -> Any:
    def method(self: Operators[Any], other: Any) -> Any:
        return self._apply(op, other, reflected) if _is_operand(other, op) else NotImplemented

    return method


def _operators(op: str) -> tuple[ArrayOperator, ArrayOperator]:
    return _operator(op), _operator(op, reflected=True)


def _unary(function: Callable[[Any], Any]) -> UnaryOperator:
    def method(self: Operators[Any]) -> Any:
        kind = ComparisonArray if function is _inverted else ExpressionArray
        return combined(function, self._grid()).nested(kind)

    return method


def _reduction(name: str, meaning: str) -> Reduction:
    def method(self: Any, axis: Any = None, *, keepdims: bool = False, **options: Any) -> Any:
        # `numpy.sum(x)` calls this with its other options, and means the items of the list.
        if options.keys() - {"out", "dtype"} or any(v is not None for v in options.values()):
            return getattr(_in_numpy(self), name)(axis, keepdims=keepdims, **options)
        grid = grid_of(self) if options else self._grid()
        kind = ComparisonArray if name in ("all", "any") else ExpressionArray
        return reduced(grid, name, axis, flag("keepdims", keepdims)).nested(kind)

    method.__name__ = name
    method.__doc__ = f"{meaning}, of all cells or along an axis. Holes are left out."
    return method


def _in_numpy(rows: list[Any]) -> Any:
    if "numpy" not in sys.modules:
        raise TypeError("the options of this method are axis and keepdims")
    return sys.modules["numpy"].array(rows, dtype=object)


class Operators(list[_Item]):
    """A list with numpy's operators, and `sum`."""

    __array_priority__: ClassVar[float] = 100.0  # so that a numpy array on the left defers to these
    __hash__: ClassVar[None] = None

    def _grid(self) -> Grid:
        """What it stands for as an array."""
        return grid_of(self)

    def _apply(self, op: str, other: Any, reflected: bool) -> Any:
        if isinstance(other, Operators) and type(other)._apply is not Operators._apply:
            return other._apply(op, self, not reflected)
        return elementwise(op, other, self) if reflected else elementwise(op, self, other)

    __add__, __radd__ = _operators("add")
    __sub__, __rsub__ = _operators("sub")
    __mul__, __rmul__ = _operators("mul")
    __floordiv__, __rfloordiv__ = _operators("floordiv")
    __mod__, __rmod__ = _operators("mod")
    __pow__, __rpow__ = _operators("pow")
    __and__, __rand__ = _operators("and_")
    __or__, __ror__ = _operators("or_")
    __xor__, __rxor__ = _operators("xor")
    __lt__, __le__ = _operators("lt")[0], _operators("le")[0]
    __ge__, __gt__ = _operators("ge")[0], _operators("gt")[0]
    __eq__, __ne__ = _operators("eq")[0], _operators("ne")[0]
    __neg__, __pos__ = _unary(operator.neg), _unary(operator.pos)
    __abs__, __invert__ = _unary(abs), _unary(_inverted)
    sum = _reduction("sum", "The sum")

    @overload
    def __matmul__(self: Rows1, other: Rows1) -> Expression: ...  # type: ignore[overload-overlap]
    @overload
    def __matmul__(self: Rows2, other: Rows1) -> Array1: ...
    @overload
    def __matmul__(self, other: object) -> Any: ...
    def __matmul__(self: Any, other: Any) -> Any:
        return self._apply("matmul", other, False)

    def __rmatmul__(self, other: Any) -> Any:
        return self._apply("matmul", other, True)

    def __truediv__(self, other: object) -> NoReturn:
        raise InputError("variables are integers: divide with //")

    __rtruediv__ = __truediv__


class ExpressionArray(Operators[_Item]):
    """Nested lists of variables, expressions and constants, that behave as a numpy array does.

    Operators work cell by cell, with broadcasting, and `Problem.add` takes an array of comparisons.
    An index may be a variable. A hole, where `Problem.array` left a cell out, is None.

    >>> import tdsolve
    >>> problem = tdsolve.Problem()
    >>> x = problem.array("x", (2, 3), range(2))
    >>> problem.add(x.sum(axis=0) == 1, x[:, 1] >= [1, 0], x[1, ::2] == 1)
    >>> tdsolve.solve(problem).solution[x]
    [[0, 1, 0], [1, 0, 1]]
    """

    @property
    def shape(self) -> Shape:
        return shape_of(self)

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def size(self) -> int:
        return prod(self.shape)

    @overload  # type: ignore[override]
    def __getitem__(self, key: int, /) -> _Item: ...
    @overload
    def __getitem__(self, key: slice, /) -> Self: ...
    @overload
    def __getitem__(self: Rows1, key: Expression, /) -> Expression: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self: Rows2, key: Expression, /) -> Array1: ...
    @overload
    def __getitem__(self: Rows1, key: Sequence[Expression], /) -> Array1: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self: Sequence[Sequence[_Cell]], key: tuple[int, int], /) -> _Cell: ...
    @overload
    def __getitem__(
        self: Sequence[Sequence[Sequence[_Cell]]], key: tuple[int, int, int], /
    ) -> _Cell: ...
    @overload
    def __getitem__(
        self: Sequence[Sequence[_Cell]], key: tuple[slice, int] | tuple[int, slice], /
    ) -> ExpressionArray[_Cell]: ...
    @overload
    def __getitem__(
        self: Sequence[Sequence[_Cell]], key: tuple[slice, slice], /
    ) -> ExpressionArray[ExpressionArray[_Cell]]: ...
    @overload
    def __getitem__(
        self: Rows2, key: tuple[Expression, Expression | int] | tuple[int, Expression], /
    ) -> Expression: ...
    @overload
    def __getitem__(self, key: object, /) -> Any: ...
    def __getitem__(self: Any, key: Any, /) -> Any:
        if type(key) is int or _is_integer(key):
            return list.__getitem__(self, key)
        if isinstance(key, slice):
            return type(self)(list.__getitem__(self, key))
        return subscripted(self, key).nested(ExpressionArray)

    def __setitem__(self, key: Any, value: Any, /) -> None:
        if (
            type(key) is int
            or _is_integer(key)
            or (isinstance(key, slice) and is_collection(value))
        ):
            list.__setitem__(self, key, value)
        else:
            assign(self, key, value)

    def __iadd__(self, other: Any) -> Any:  # type: ignore[misc]
        return self.__add__(other)

    def __imul__(self, other: Any) -> Any:  # type: ignore[misc]
        return self.__mul__(other)

    def copy(self) -> Self:
        return type(self)(self)

    @property
    def T(self) -> ExpressionArray[_Item]:
        """The array with its axes in reverse order."""
        return self.transpose()

    def transpose(self, *axes: Any) -> ExpressionArray[_Item]:
        """The array with its axes in this order, or else in reverse."""
        grid = grid_of(self)
        given = [axis for axis in flattened(axes) if axis is not None]
        order = grid.axes(given or range(len(grid.shape))[::-1])
        if len(order) != len(grid.shape):
            raise InputError(f"transpose needs each of the {len(grid.shape)} axes once")
        result: ExpressionArray[_Item] = grid.transposed(order).nested(ExpressionArray)
        return result

    def reshape(self, *shape: Any) -> ExpressionArray[Any]:
        """The same cells in another shape. One size may be -1, for what the others leave."""
        sizes = list(map(integer, flattened(shape)))
        result: ExpressionArray[Any] = grid_of(self).reshaped(sizes).nested(ExpressionArray)
        return result

    @overload
    def flatten(self: Sequence[Sequence[Sequence[_Cell]]]) -> ExpressionArray[_Cell]: ...
    @overload
    def flatten(self: Sequence[Sequence[_Cell]]) -> ExpressionArray[_Cell]: ...
    @overload
    def flatten(self) -> ExpressionArray[_Item]: ...
    def flatten(self: Any) -> Any:
        """All cells in one dimension, row by row."""
        return ExpressionArray(grid_of(self).cells)

    ravel = flatten

    def diagonal(self, offset: int = 0) -> _Item:
        """The cells `[i, i + offset]` of a matrix."""
        if self.ndim != 2:
            raise InputError(f"only a matrix has a diagonal, and not the shape {self.shape}")
        (height, width), offset = self.shape, integer(offset)
        rows = range(max(0, -offset), min(height, width - offset))
        result: _Item = self[rows, [row + offset for row in rows]]
        return result

    def tolist(self) -> list[Any]:
        """Plain nested lists."""
        result: list[Any] = grid_of(self).nested(list)
        return result

    def dot(self, other: Any) -> Any:
        """`self @ other`."""
        return self @ other

    def implies(self, other: Any) -> ExpressionArray[Any]:
        """`Expression.implies`, cell by cell."""
        result: ExpressionArray[Any] = elementwise("implies", self, other)
        return result

    def is_in(self, values: Iterable[Operand]) -> ExpressionArray[Any]:
        """`Expression.is_in` for each cell."""
        members = values if isinstance(values, range) else items_of(values)

        def test(cell: Any) -> Any:
            term = cell if isinstance(cell, Expression) else Expression("if", 1, cell, cell)
            return term.is_in(members)

        result: ExpressionArray[Any] = combined(test, self._grid()).nested(ComparisonArray)
        return result

    prod = _reduction("prod", "The product")
    min = _reduction("min", "The least value")
    max = _reduction("max", "The greatest value")
    all = _reduction("all", "The conjunction")
    any = _reduction("any", "The disjunction")

    _has_numpy_members: ClassVar[bool] = True

    if not TYPE_CHECKING:  # a type checker that saw this would accept any name

        def __getattr__(self, name: str) -> Any:
            """Programs rely on all of numpy's methods for a product such as `numpy_array * x`."""
            ndarray = getattr(sys.modules.get("numpy"), "ndarray", None)
            if self._has_numpy_members and name[:1] != "_" and hasattr(ndarray, name):
                return getattr(_in_numpy(self), name)
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")


def _is_integer(key: Any) -> bool:
    return isinstance(key, SupportsIndex) and not (
        isinstance(key, Expression) or is_collection(key)
    )


class ComparisonArray(ExpressionArray[Any]):
    """An array of comparisons. It has a truth value only if lists have one for the same `==`."""

    truth_of_lists: bool | None = None

    def __bool__(self) -> bool:
        if self.truth_of_lists is None:
            raise InputError(
                "an array of comparisons has no truth value until it is solved: pass it to add, "
                "or use .all() or .any(), and (a < x) & (x < b) for a < x < b"
            )
        return self.truth_of_lists


@overload
def array(items: Iterable[_Leaf]) -> ExpressionArray[_Leaf]: ...  # type: ignore[overload-overlap]
@overload
def array(items: Iterable[Iterable[_Leaf]]) -> ExpressionArray[ExpressionArray[_Leaf]]: ...
@overload
def array(items: Iterable[Any]) -> ExpressionArray[Any]: ...
def array(items: Any) -> Any:
    """An array of the variables, expressions or constants in nested lists or in a numpy array.

    Unlike those, it can be indexed by a variable.

    >>> import tdsolve
    >>> problem = tdsolve.Problem()
    >>> x = problem.variable("x", range(3))
    >>> problem.minimize(tdsolve.array([7, 4, 9])[x])
    >>> tdsolve.solve(problem).solution
    {'x': 1}
    """
    if not is_collection(items):
        raise InputError(
            f"expected the items of an array, not {items!r:.50}: Problem.array declares variables"
        )
    return grid_of(items).nested(ExpressionArray)

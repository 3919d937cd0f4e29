"""Variables and expression trees, built with Python's operators.

An operator costs constant time: it makes one node. `lowering` converts the finished tree.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from numbers import Integral
from typing import TYPE_CHECKING, Any, NoReturn, SupportsIndex, TypeAlias, cast

from tdsolve._arguments import is_collection, items_of, warn
from tdsolve.errors import InputError
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.constraint import Constraint
from tdsolve.model.domain import Domain
from tdsolve.model.model import MAX_VARIABLES, Model

if TYPE_CHECKING:
    from tdsolve.modelling.arrays.signatures import ScalarOperator

Operand: TypeAlias = "Expression | SupportsIndex | str"

_MAX_SIZE = 10 * MAX_VARIABLES  # written out; doubling an expression a few dozen times passes it
_SIGNS = {"and": "&", "or": "|", "xor": "^"}


def integer(value: Any) -> int:
    """A Python or numpy integer or truth value, as a plain int."""
    try:
        return operator.index(value) + 0
    except TypeError:
        if type(value).__module__ == "numpy" and type(value).__name__ in ("bool", "bool_"):
            return int(value)
        if isinstance(value, Global):
            value._refuse_arithmetic()
        if value is None:
            raise InputError("None is no term: drop the cells that an array leaves out") from None
        raise InputError(f"expected an integer, not {value!r:.50}") from None


def constant(value: Any) -> int | str:
    # `str(value)` would give the name of a member of an Enum.
    return str.__str__(value) if isinstance(value, str) else integer(value)


def check_not_bounds(values: Any) -> None:
    """Warns of a pair such as `(0, 9)` in place of a set of values."""
    if type(values) is tuple and len(values) == 2 and not any(isinstance(v, str) for v in values):
        low, high = map(integer, values)
        if high - low > 1 and (low, high) != (-1, 1):
            warn(
                f"({low}, {high}) is two values: write [{low}, {high}] or range({low}, {high + 1})"
            )


def domain_of(values: Any) -> Domain:
    """The domain of a collection of integers. A `range` with a step of 1 is never listed."""
    if isinstance(values, range):
        if abs(values.step) == 1:
            return Domain.between(*sorted([values[0], values[-1]])) if values else Domain()
        if values[MAX_VARIABLES:]:
            raise InputError(f"a range with a step holds at most {MAX_VARIABLES:,} values")
    return Domain.of(map(integer, items_of(values, "a range or a list of values")))


def reachable(values: Domain) -> Domain:
    """The values that are within the limit of ±2^61, which `range(2, 10**30)` is not."""
    return values & Domain.between(-MAX_VALUE, MAX_VALUE)


def same_model(first: Model | None, second: Model | None) -> Model | None:
    """The model that has the variables of both, or else InputError.

    Two different models are compatible only if one is a later copy of the other.
    """
    if first is None or second is None or first is second:
        return second if first is None else first
    earlier, later = sorted((first, second), key=lambda model: len(model.lineage))
    if not earlier.lineage or later.lineage[: len(earlier.lineage)] != earlier.lineage:
        raise InputError("variables of two different problems cannot be mixed")
    return later


def _is_array(value: Any) -> bool:
    """Whether it is an array of numpy's or of this package. A plain list is not."""
    return hasattr(value, "__array_priority__") and is_collection(value)


def _on_each_cell(method: Callable[[Any, Any], Any], expression: Expression, array: Any) -> Any:
    from tdsolve.modelling.arrays.expression_array import with_each_cell

    return with_each_cell(method, expression, array)


def _binary(op: str, reflected: bool = False) -> ScalarOperator:
    def method(self: Expression, other: Operand) -> Any:
        if not isinstance(other, _SCALARS) and _is_array(other):
            return _on_each_cell(method, self, other)
        return Expression(op, other, self) if reflected else Expression(op, self, other)

    return cast("ScalarOperator", method)


def _logical(op: str, reflected: bool = False) -> ScalarOperator:
    """Makes a logical operator. It notes an integer operand in `_detail`, for `_comparison`."""

    def method(self: Expression, other: Operand) -> Any:
        if not isinstance(other, _SCALARS) and _is_array(other):
            return _on_each_cell(method, self, other)
        result = Expression(op, other, self) if reflected else Expression(op, self, other)
        for operand in self, other:
            if isinstance(operand, Integral) and not isinstance(operand, bool):
                result._detail = int(operand)
            elif (number := _number_in_logic(operand)) is not None:
                result._detail = number
        return result

    return cast("ScalarOperator", method)


def _number_in_logic(item: object) -> int | None:
    return item._detail if isinstance(item, Expression) and item._op in _SIGNS else None


def _comparison(op: str) -> ScalarOperator:
    """Makes a comparison operator, which catches missing parentheses.

    Python reads `y == 7 & (b == 1)` as `y == (7 & (b == 1))`, which is seldom meant.
    """

    def method(self: Expression, other: Any) -> Any:
        if not isinstance(other, _SCALARS) and _is_array(other):
            return _on_each_cell(method, self, other)
        for side in self, other:
            if (number := _number_in_logic(side)) is not None:
                message = (
                    f"the number {number} is an operand of {_SIGNS[side._op]}, which is logic and "
                    "binds more tightly than a comparison: put each comparison in parentheses"
                )
                if number not in (0, 1):
                    raise InputError(message + "; for a power, write **" * (side._op == "xor"))
                warn(message)
        return Expression(op, self, other)

    return cast("ScalarOperator", method)


class Expression:
    """An integer that depends on variables. A comparison is 1 when it holds, and 0 when not.

    The operators are `+ - * // % **`, `abs`, the comparisons, and `& | ^ ~` for and, or, xor and
    not. `//` and `%` round as Python's do. An assignment that divides by zero is no solution.
    """

    __slots__ = ("_args", "_detail", "_holds_global", "_model", "_op", "_size")
    __array_ufunc__ = None  # so that a numpy integer on the left defers to these operators

    def __init__(self, op: str, *args: Operand, detail: Any = None) -> None:
        self._op = op
        self._args = [arg if isinstance(arg, Expression) else constant(arg) for arg in args]
        self._detail = detail
        self._model: Model | None = None
        self._size = 1
        self._holds_global = False
        for arg in self._args:
            if isinstance(arg, Expression):
                self._model = same_model(self._model, arg._model)
                self._size += arg._size
                self._holds_global |= arg._holds_global
        if self._size > _MAX_SIZE:
            raise InputError(f"an expression has more than {_MAX_SIZE:,} parts")

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        """A pickle from an earlier release has no `_holds_global`."""
        for name, value in {"_holds_global": isinstance(self, Global), **state[1]}.items():
            setattr(self, name, value)

    __add__, __radd__ = _binary("add"), _binary("add", True)
    __sub__, __rsub__ = _binary("sub"), _binary("sub", True)
    __mul__, __rmul__ = _binary("mul"), _binary("mul", True)
    __floordiv__, __rfloordiv__ = _binary("floordiv"), _binary("floordiv", True)
    __mod__, __rmod__ = _binary("floormod"), _binary("floormod", True)
    __pow__, __rpow__ = _binary("pow"), _binary("pow", True)
    __and__, __rand__ = _logical("and"), _logical("and", True)
    __or__, __ror__ = _logical("or"), _logical("or", True)
    __xor__, __rxor__ = _logical("xor"), _logical("xor", True)
    __lt__, __le__ = _comparison("lt"), _comparison("le")
    __ge__, __gt__ = _comparison("ge"), _comparison("gt")
    __eq__, __ne__ = _comparison("eq"), _comparison("ne")  # type: ignore[assignment]
    __hash__ = object.__hash__

    def __deepcopy__(self, memo: object) -> Expression:
        return self  # it never changes, and a copy of its problem has the same variables

    def __neg__(self) -> Expression:
        return Expression("neg", self)

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return Expression("abs", self)

    def __invert__(self) -> Expression:
        return Expression("not", self)

    def __truediv__(self, other: object) -> NoReturn:
        raise InputError("variables are integers: divide with //")

    __rtruediv__ = __truediv__

    def _refuse_arithmetic(self) -> NoReturn:
        raise InputError(
            "a global constraint can be part of logic and of comparisons, but not of arithmetic or "
            "of another's list: add `b == constraint` for a 0/1 variable b, and use b"
        )

    def __bool__(self) -> NoReturn:
        raise InputError(
            "an expression has no truth value until it is solved: use & | ~ for and, or, not, "
            "with each comparison in parentheses; (a < b) & (b < c) for a < b < c; "
            ".is_in() for in; and tdsolve.constraints.minimum or maximum for min or max"
        )

    if not TYPE_CHECKING:  # for a type checker, an expression is no integer

        def __index__(self) -> NoReturn:
            raise TypeError(
                "an expression has no value until it is solved: "
                "for items[x], use tdsolve.array(items)[x] or tdsolve.constraints.element(items, x)"
            )

    def implies(self, other: Operand | list[Any]) -> Expression:
        """True unless this is true and the other is not. An array is true if all its cells are."""
        if isinstance(other, list):
            other = cast(Any, other).all() if _is_array(other) else constant(other)
        return Expression("imp", self, other)

    def is_in(self, values: Iterable[Operand]) -> Expression:
        """True if this equals one of the values: `x.is_in(range(3, 9))`."""
        if not isinstance(values, range):
            values = items_of(values)
            if any(isinstance(value, Expression | str) for value in values):
                return Expression("in", self, Expression("set", *values))
        return Expression("within", self, detail=domain_of(values))

    def __repr__(self) -> str:
        if self._size > 30:
            return f"{self._op}(...)"
        shown = [*map(repr, self._args), *([f"{{{self._detail}}}"] if self._op == "within" else [])]
        return f"{self._op}({', '.join(shown)})"


_SCALARS = (Expression, int)


class Variable(Expression):
    """A variable of one problem. A solution holds its value under its `name`."""

    __slots__ = ()
    _model: Model

    def __init__(self, model: Model, number: int) -> None:
        super().__init__("variable", detail=number)
        self._model = model

    @property
    def name(self) -> str:
        name: str = self._model.names[self._detail]
        return name

    @property
    def domain(self) -> range | list[int | str]:
        """Its values: a `range` if they are consecutive integers."""
        model, number = self._model, self._detail
        domain = model.domains[number]
        if len(domain.ranges) == 1 and number not in model.symbolic:
            return range(domain.low, domain.high + 1)
        return [model.shown(number, value) for value in domain]

    def __repr__(self) -> str:
        return self.name


class Global(Expression):
    """A constraint from `tdsolve.constraints`, to pass to `Problem.add` or to use in logic."""

    __slots__ = ("_constraint", "_symbols")

    def __init__(self, constraint: Constraint, model: Model | None, symbols: set[str]) -> None:
        super().__init__("global")
        self._constraint = constraint
        self._symbols = symbols
        self._model = model
        self._holds_global = True

    if not TYPE_CHECKING:  # their types are those of any expression

        def __eq__(self, other: Any) -> Any:
            return self._compared("eq", other)

        def __ne__(self, other: Any) -> Any:
            return self._compared("ne", other)

    __hash__ = object.__hash__

    def _compared(self, op: str, other: Any) -> Any:
        if isinstance(other, Global):
            return _GlobalsCompared(op, self, other)
        if _is_array(other):
            return _on_each_cell(lambda left, cell: left._compared(op, cell), self, other)
        unrelated = other is None or isinstance(other, str)
        return NotImplemented if unrelated else Expression(op, self, other)

    def __repr__(self) -> str:
        return f"<{self._constraint.kind} constraint>"


class _GlobalsCompared(Expression):
    """`==` or `!=` on two global constraints. Its truth value is identity, for `g in a_list`."""

    __slots__ = ()

    def __bool__(self) -> bool:  # type: ignore[override]
        return (self._args[0] is self._args[1]) == (self._op == "eq")

"""The core of `Problem`: declaring variables, and adding constraints and an objective."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from numbers import Integral
from typing import Any, overload

from tdsolve._arguments import is_collection, items_of, warn
from tdsolve.errors import InputError
from tdsolve.model.bounds import bounds_of
from tdsolve.model.constraint import Constraint
from tdsolve.model.constraints.generic import Intension
from tdsolve.model.domain import Domain
from tdsolve.model.model import Array, Model, check_name, count_cells
from tdsolve.model.objective import Objective
from tdsolve.model.symbols import encode_objective, encode_symbols
from tdsolve.modelling.arrays.expression_array import ComparisonArray
from tdsolve.modelling.arrays.shapes import Grid
from tdsolve.modelling.arrays.variable_array import VariableArray
from tdsolve.modelling.expression import (
    Expression,
    Operand,
    Variable,
    check_not_bounds,
    domain_of,
    integer,
    same_model,
)
from tdsolve.modelling.lists import flattened, unordered
from tdsolve.modelling.logic import constraint_of
from tdsolve.modelling.lowering import Lowering, op_of, operands

Values = Iterable[int] | Iterable[str]
_CellValues = Values | Callable[..., Values | None]
_Vector = VariableArray[Variable]
_Matrix = VariableArray[_Vector]
_Declared = tuple[Domain, bool]  # and whether it is symbolic
_DICT_HINT = "mind that sum() of a dict adds its keys"


class BaseProblem:
    """The part of `Problem` that declares variables, and adds constraints and an objective."""

    def __init__(self) -> None:
        self._model = Model()
        self._names: dict[str, int | Array] | None = None  # made on first use
        self._variables: dict[int, Variable] = {}

    def variable(self, name: str, values: Values) -> Variable:
        """Declares a variable. Its values are integers, such as a `range`, or else all strings."""
        self._check_new(name, ())
        symbols = self._symbol_indexes()
        declared = self._domain(values, symbols)
        self._model.symbols[:] = symbols
        return self._variable(self._declare(name, declared))

    @overload
    def array(self, name: str, shape: int | tuple[int], values: _CellValues) -> _Vector: ...
    @overload
    def array(self, name: str, shape: tuple[int, int], values: _CellValues) -> _Matrix: ...
    @overload
    def array(
        self, name: str, shape: tuple[int, int, int], values: _CellValues
    ) -> VariableArray[_Matrix]: ...
    @overload
    def array(self, name: str, shape: Sequence[int], values: _CellValues) -> VariableArray[Any]: ...
    def array(self, name: str, shape: int | Sequence[int], values: _CellValues) -> Any:
        """Declares variables named `name[0][0]` and so on, and returns them in nested lists.

        The lists also work as numpy's arrays do: `x[:, 1]`, `x <= 2`, `x.sum(axis=0)`.
        `values` may be a function of the indexes. Where it returns None, the cell is left out.
        """
        if isinstance(shape, range):
            warn(f"{shape} gives the size of each dimension of {name}, and not its indexes")
        array = Array(name, tuple(map(integer, flattened(shape))) or (0,), [])
        size = self._check_new(name, array.shape)
        symbols = self._symbol_indexes()
        cells: list[_Declared | None]
        if callable(values) and not is_collection(values):  # an Enum is both
            each = (values(*indexes) for indexes in product(*map(range, array.shape)))
            cells = [None if v is None else self._domain(v, symbols) for v in each]
        else:
            cells = [self._domain(values, symbols)] * size
        if len({cell[1] for cell in cells if cell}) != 1:
            raise InputError(f"{name} needs some variables, all integer or all symbolic")
        self._model.symbols[:] = symbols
        for cell_name, cell in zip(array.cell_names(), cells, strict=True):
            array.cells.append(self._declare(cell_name, cell) if cell else -1)
        self._model.arrays.append(array)
        self._index()[name] = array
        return self._nested(array)

    def add(self, *constraints: Any, name: str | None = None) -> None:
        """Adds comparisons, constraints from `tdsolve.constraints`, and iterables of them.

        Messages use the name. If one is refused, none is added.
        """
        model = self._model
        given = unordered(constraints, without_holes=ComparisonArray)
        _check_constants(given)
        items = [part for item in given for part in _conjuncts(item)]
        before = len(model.constraints)
        try:
            for item in items:
                constraint = self._constraint(item)
                constraint.name = None if name is None else str(name) or None
                model.add(constraint)
        except BaseException:
            model.constraints.truncate(before)
            raise

    def minimize(self, objective: Operand) -> None:
        """Sets the objective, in place of any earlier one."""
        self._set_objective(objective, False)

    def maximize(self, objective: Operand) -> None:
        """Sets the objective, in place of any earlier one."""
        self._set_objective(objective, True)

    @property
    def variables(self) -> list[Variable]:
        """All variables, in the order of their declaration."""
        return list(map(self._variable, range(len(self._model.names))))

    def __getitem__(self, name: str) -> Any:
        """The variable of this name, such as `"x[2]"`, or the nested lists of an array."""
        if not isinstance(name, str) or name not in self:
            raise InputError(f"the problem has no variable or array {name!r}")
        found = self._index()[name]
        return self._nested(found) if isinstance(found, Array) else self._variable(found)

    def __contains__(self, name: object) -> bool:
        if isinstance(name, Variable):
            return self._variables.get(name._detail) is name
        return isinstance(name, str) and name in self._index()

    @contextmanager
    def _atomically(self) -> Iterator[None]:
        """If the block raises, the integer variables and arrays that it declared are removed."""
        model = self._model
        variables, arrays = len(model.names), len(model.arrays)
        try:
            yield
        except BaseException:
            for number in range(variables, len(model.names)):
                self._variables.pop(number, None)
            del model.names[variables:], model.domains[variables:], model.arrays[arrays:]
            self._names = None
            raise

    def _index(self) -> dict[str, int | Array]:
        if self._names is None:
            self._names = {name: number for number, name in enumerate(self._model.names)}
            self._names.update((array.name, array) for array in self._model.arrays)
        return self._names

    def _variable(self, number: int) -> Variable:
        if number not in self._variables:
            self._variables[number] = Variable(self._model, number)
        return self._variables[number]

    def _nested(self, array: Array) -> Any:
        cells = [self._variable(n) if n >= 0 else None for n in array.cells]
        return Grid(array.shape, cells).nested(VariableArray)

    def _symbol_indexes(self) -> dict[str, int]:
        return {symbol: index for index, symbol in enumerate(self._model.symbols)}

    def _check_new(self, name: str, shape: tuple[int, ...]) -> int:
        if check_name(name) in self:
            raise InputError(f"the name {name} is taken")
        return count_cells(shape, len(self._model.names))

    def _domain(self, values: Any, symbols: dict[str, int]) -> _Declared:
        check_not_bounds(values)
        if not isinstance(values, range):
            values = items_of(values, "a range or a list of values")
            if values and all(isinstance(value, str) for value in values):
                for value in map(str.__str__, values):
                    symbols.setdefault(value, len(symbols))
                return Domain.of(symbols[value] for value in values), True
        domain = domain_of(values)
        for end in (domain.low, domain.high) if domain else ():
            bounds_of(end, ())
        return domain, False

    def _declare(self, name: str, declared: _Declared) -> int:
        number = self._index()[name] = self._model.add_variable(name, declared[0]).number
        if declared[1]:
            self._model.symbolic.add(number)
        return number

    def _constraint(self, item: Any) -> Constraint:
        model = self._model
        if isinstance(item, Expression):
            lowering = Lowering(model)
            item = lowering.finish(
                constraint_of(lowering, item) if item._holds_global else lowering.constraint(item)
            )
        elif type(item).__name__ in ("bool", "bool_"):  # a comparison that had no variable
            return Intension(int(item))
        else:
            raise InputError(f"expected a constraint, not {item!r:.50}")
        same_model(model, item._model)
        for symbol in item._symbols.difference(model.symbols):
            raise InputError(f"no variable has the value {symbol!r:.50}")
        constraint: Constraint = item._constraint
        if model.symbols:
            constraint = encode_symbols(constraint, model, self._symbol_indexes())
        return constraint

    def _set_objective(self, item: Operand, maximize: bool) -> None:
        self._model.set_objective(self._objective(item, maximize))

    def _objective(self, item: Operand, maximize: bool) -> Objective:
        objective = Lowering(self._model).objective(item, maximize)
        if isinstance(item, Integral):
            warn(f"the objective is the constant {item}: {_DICT_HINT}")
        return encode_objective(objective, self._model, self._symbol_indexes())


def _check_constants(items: list[Any]) -> None:
    """Warns of comparisons that Python has decided. Some true ones are usual, from empty sums."""
    truths = [bool(item) for item in items if type(item).__name__ in ("bool", "bool_")]
    if truths and (len(truths) == len(items) or not all(truths)):
        warn(
            f"a constraint has no variable, and is just {all(truths)}: "
            f"compare each item of a list rather than the list, and {_DICT_HINT}"
        )


def _conjuncts(item: Any) -> list[Any]:
    if op_of(item) != "and":
        return [item]
    return [
        part if isinstance(part, Expression) else bool(integer(part)) for part in operands(item)
    ]

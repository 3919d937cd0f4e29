"""`ByVariable`: the dict that holds a solution, or other results for each variable."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar, overload

from tdsolve._arguments import is_collection, items_of
from tdsolve.errors import InputError
from tdsolve.model.terms import evaluate, variables_of
from tdsolve.modelling.expression import Expression, Variable

_Value = TypeVar("_Value")


class ByVariable(dict[str, _Value]):
    """A dict on the variables' names, in which a `Variable` can be looked up for its name.

    `solution[x]` for an array gives nested lists, and for an expression its value.
    """

    __slots__ = ()

    @overload
    def __getitem__(self, key: str | Expression) -> _Value: ...
    @overload
    def __getitem__(self, key: Sequence[Expression]) -> list[_Value]: ...
    @overload
    def __getitem__(self, key: Sequence[Sequence[Expression]]) -> list[list[_Value]]: ...
    @overload
    def __getitem__(self, key: Iterable[Any]) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str | Variable):
            return super().__getitem__(_name(key))
        if isinstance(key, Expression):
            return self._value_of(key)
        if not is_collection(key) or _is_plain_key(key):
            return super().__getitem__(key)
        # Imported late, since a program that only asks a compiled problem needs none of these.
        from tdsolve.modelling.arrays.variable_array import refuse_concatenation
        from tdsolve.modelling.lists import is_indexed

        refuse_concatenation(key)
        if is_indexed(key):
            return {index: self._cell(cell) for index, cell in key.items()}
        return list(map(self._cell, items_of(key)))

    def _cell(self, cell: Any) -> Any:
        return self[cell] if isinstance(cell, Expression) or is_collection(cell) else cell

    def _value_of(self, expression: Expression) -> int | str:
        from tdsolve.modelling.lowering import Lowering

        if expression._op == "nValues":
            return len(set(self[expression._args]).difference(expression._detail))
        term = Lowering().term(expression)
        names = expression._model.names if expression._model else []
        values: Any = {x: self[names[x]] for x in variables_of([term])}
        if any(isinstance(value, dict) for value in values.values()):
            raise InputError("only a solution gives an expression a value")
        try:
            return evaluate(term, values)
        except ZeroDivisionError:
            raise InputError(f"{expression!r} has no value in this solution") from None

    def __contains__(self, key: object) -> bool:
        return super().__contains__(_name(key))

    def get(self, key: str | Variable, default: Any = None) -> Any:
        return super().get(_name(key), default)

    def __setitem__(self, key: str | Variable, value: _Value) -> None:
        super().__setitem__(_name(key), value)

    def __delitem__(self, key: str | Variable) -> None:
        super().__delitem__(_name(key))

    def pop(self, key: str | Variable, /, *default: Any) -> Any:
        return super().pop(_name(key), *default)

    def setdefault(self, key: str | Variable, default: Any = None, /) -> Any:
        return super().setdefault(_name(key), default)

    def update(self, other: Any = (), /, **more: Any) -> None:
        super().update({_name(key): value for key, value in dict(other, **more).items()})

    def copy(self, /) -> "ByVariable[_Value]":
        return ByVariable(self)


def _is_plain_key(key: Any) -> bool:
    """Whether it is a key as in any dict, such as a tuple that holds no term."""
    is_hashable = isinstance(key, tuple | frozenset | bytes)
    return is_hashable and not any(isinstance(item, Expression | list) for item in key)


def _name(key: Any) -> Any:
    return key.name if isinstance(key, Variable) else key

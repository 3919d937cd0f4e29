"""Symbolic values, which may only be compared for equality.

A model holds each as an index into `Model.symbols`. On the way in and out it is a string among the
terms. One walk finds where a symbol belongs, and refuses one anywhere else.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from tdsolve.errors import InputError, UnsupportedError
from tdsolve.model.constraint import Condition, Constraint
from tdsolve.model.constraints.custom import Predicate
from tdsolve.model.constraints.generic import Extension, Instantiation, Transition
from tdsolve.model.constraints.meta import MetaConstraint
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Call, Var

# The fields whose values a constraint only compares with each other.
_COMPARED = {
    "allDifferent": ("terms", "lists", "rows", "excepted"),
    "allEqual": ("terms", "lists", "excepted"),
    "cardinality": ("terms", "values"),
    "count": ("terms", "values"),
    "element": ("terms", "rows", "condition"),
    "mdd": ("terms", "transitions"),
    "multisetEqual": ("first", "second"),
    "nValues": ("terms", "excepted"),
    "precedence": ("terms", "values"),
    "regular": ("terms", "transitions"),
}


def encode_symbols(constraint: Constraint, model: Model, indexes: Mapping[str, int]) -> Constraint:
    """Replaces strings by indexes. Tables must hold indexes already."""
    return _SymbolConverter(model, _encoder(indexes)).constraint(constraint)


def decode_symbols(constraint: Constraint, model: Model) -> Constraint:
    """Replaces indexes by strings, except in tables."""
    return _SymbolConverter(model, model.symbols.__getitem__).constraint(constraint)


def encode_objective(objective: Objective, model: Model, indexes: Mapping[str, int]) -> Objective:
    return _SymbolConverter(model, _encoder(indexes)).objective(objective)


def decode_objective(objective: Objective, model: Model) -> Objective:
    return _SymbolConverter(model, model.symbols.__getitem__).objective(objective)


def symbols_in_terms(model: Model) -> set[str]:
    """The symbols that constraints and objectives name outside tables."""
    found: set[str] = set()

    def noted(index: int) -> str:
        found.add(model.symbols[index])
        return model.symbols[index]

    converter = _SymbolConverter(model, noted)
    for constraint in model.constraints:
        converter.constraint(constraint)
    for objective in model.objective.ranked() if model.objective else ():
        converter.objective(objective)
    return found


def is_symbolic(item: Any, model: Model) -> bool:
    """Whether a term, or any in a field, gives a symbol."""
    return any(
        type(leaf) is str or (type(leaf) is Var and leaf.number in model.symbolic)
        for leaf in _leaves(item)
    )


def _encoder(indexes: Mapping[str, int]) -> Callable[[Any], int]:
    def encode(value: Any) -> int:
        if value not in indexes:
            raise InputError(f"a symbolic variable is compared with {value!r}, which is no symbol")
        return indexes[value]

    return encode


def _leaves(item: Any) -> Iterator[Any]:
    """The terms that give the values in a field."""
    if type(item) is Condition:
        yield from _leaves(item.operand)
    elif type(item) is Transition:
        yield item.value
    elif type(item) is Call and item.op in ("if", "set"):
        yield from _leaves(item.args[item.op == "if" :])
    elif type(item) is tuple:
        for part in item:
            yield from _leaves(part)
    else:
        yield item


class _SymbolConverter:
    """Walks a constraint or an objective, and converts each value that stands for a symbol."""

    def __init__(self, model: Model, convert: Callable[[Any], Any]) -> None:
        self._model = model
        self._convert = convert

    def constraint(self, constraint: Constraint) -> Constraint:
        kind = constraint.kind
        if isinstance(constraint, MetaConstraint):
            return constraint.map_parts(self.constraint)
        if isinstance(constraint, Instantiation):
            pairs = zip(constraint.terms, constraint.values, strict=True)
            values = tuple([self._alike(pair, kind)[1] for pair in pairs])
            return replace(constraint, terms=self._each(constraint.terms, kind), values=values)
        if isinstance(constraint, Extension | Predicate):
            return replace(constraint, terms=self._each(constraint.terms, kind))
        fields = {name: getattr(constraint, name) for name in constraint._own_fields()}
        compared = {name: fields.pop(name) for name in _COMPARED.get(kind, ()) if name in fields}
        changes = dict(zip(compared, self._alike(tuple(compared.values()), kind), strict=True))
        for name, item in fields.items():
            is_word = type(item) is str and name in ("op", "rank", "start")
            if name == "properties":
                changes[name] = tuple([(word, self._change(c, False, kind)) for word, c in item])
            elif not is_word and name not in ("finals", "classes"):
                changes[name] = self._change(item, False, kind)
        return replace(constraint, **changes)

    def objective(self, objective: Objective) -> Objective:
        user = f"an objective of type {objective.kind}"
        compared = objective.kind == "nValues" and set(objective.coeffs) == {1}
        symbolic = compared and self._is_symbolic(objective.terms)
        terms = self._change(objective.terms, symbolic, user)
        return replace(objective, terms=terms, coeffs=self._change(objective.coeffs, False, user))

    def _is_symbolic(self, item: Any) -> bool:
        return is_symbolic(item, self._model)

    def _alike(self, items: tuple[Any, ...], user: str) -> Any:
        return self._change(items, self._is_symbolic(items), user)

    def _each(self, items: tuple[Any, ...], user: str) -> Any:
        return tuple([self._alike((item,), user)[0] for item in items])

    def _change(self, item: Any, symbolic: bool, user: str) -> Any:
        kind = type(item)
        if kind is tuple:
            return tuple([self._change(part, symbolic, user) for part in item])
        if kind is Transition:
            return item._replace(value=self._change(item.value, symbolic, user))
        if kind is Condition:
            if symbolic and item.op not in ("eq", "ne"):
                raise UnsupportedError(f"the condition {item.op} on symbolic values")
            return Condition(item.op, self._change(item.operand, symbolic, user))
        if kind is Call:
            return self._call(item, symbolic, user)
        if kind is Var or kind is str:
            name = item if kind is str else self._model.names[item.number]
            if symbolic and not self._is_symbolic(item):
                raise InputError(f"{user} compares the integer {name} with symbolic values")
            if not symbolic and self._is_symbolic(item):
                raise UnsupportedError(f"{user} on the symbolic {name}")
        return self._convert(item) if symbolic and kind not in (Var, Domain) else item

    def _call(self, term: Call, symbolic: bool, user: str) -> Call:
        op, args = term
        if op == "set":
            return Call(op, self._change(args, symbolic, user))
        if op == "if":
            test = self._change(args[0], False, op)
            return Call(op, (test, *self._change(args[1:], symbolic, user)))
        if symbolic:
            raise InputError(f"{user} compares the result of {op} with symbolic values")
        compares = op in ("eq", "ne", "in", "notin") and self._is_symbolic(args)
        return Call(op, tuple([self._change(arg, compares, op) for arg in args]))

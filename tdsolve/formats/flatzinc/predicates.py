"""Turns a call of any predicate into constraints: it checks the arguments, and reifies.

A signature has a letter for each argument: `i` an integer, `s` a set, `v` an integer variable and
`b` a Boolean one, where a constant will also do. A capital is an array of those.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from tdsolve.errors import InputError, UnsupportedError
from tdsolve.formats.flatzinc.builtins import (
    BUILTINS,
    CONNECTIVES,
    EVERY_VALUE,
    Atom,
    Definition,
    clause,
    negated,
)
from tdsolve.formats.flatzinc.items import ConstantArray, Shape, Slot
from tdsolve.model.constraint import Constraint, weighted_sum
from tdsolve.model.constraints.generic import Intension
from tdsolve.model.constraints.meta import MetaConstraint
from tdsolve.model.domain import Domain
from tdsolve.model.flat import ONE, ZERO, FlatClause, Linear
from tdsolve.model.terms import Call, Var

_WANTED = {"i": "integer", "s": "set", "v": "integer variable", "b": "Boolean"}
_ADVICE = "compile the model with `minizinc --solver tdsolve`"


def constraints_of(shape: Shape, variables: Sequence[Var]) -> list[Constraint]:
    """The constraints of a shape whose slot i holds `variables[i]`. Those may repeat."""
    name, given = shape
    base, _, suffix = name.rpartition("_")
    if suffix not in ("reif", "imp"):
        base, suffix = name, ""
    signature, make = _definition(base, name)
    has_flag = bool(suffix) or (name in CONNECTIVES and len(given) == len(signature) + 1)
    signature += "b" * has_flag
    if len(given) != len(signature):
        raise InputError(f"{name} takes {len(signature)} argument(s), not {len(given)}")
    try:
        arguments = [_argument(*pair, variables) for pair in zip(signature, given, strict=True)]
        flag = arguments.pop() if has_flag else 1
        return _reified(make(*arguments), flag, suffix == "imp")
    except InputError as error:
        raise type(error)(f"{name}: {error.cause}") from None


def _definition(base: str, name: str) -> Definition:
    if base in BUILTINS:
        return BUILTINS[base]
    from tdsolve.formats.flatzinc.globals import GLOBALS

    if base in GLOBALS:
        return GLOBALS[base]
    if "float" in base:
        raise UnsupportedError(f"the float constraint {name:.50}")
    raise UnsupportedError(f"the predicate {name:.50}: {_ADVICE}")


def _argument(letter: str, given: Any, variables: Sequence[Var]) -> Any:
    if letter.islower():
        return _atom(letter, given, variables)
    items = given.items if type(given) is ConstantArray else given
    letter = letter.lower()
    if not isinstance(items, list | tuple):
        raise InputError(f"expected an array of {_WANTED[letter]}s")
    if letter in "iv" and set(map(type, items)) == {int}:  # a table may have millions
        return tuple(items)
    return tuple([_atom(letter, item, variables) for item in items])


def _atom(letter: str, given: Any, variables: Sequence[Var]) -> Any:
    kind = type(given)
    if kind is Slot and (letter == "v" or (letter == "b" and given.is_boolean)):
        return variables[given.position]
    if kind is int and (letter in "iv" or (letter == "b" and 0 <= given <= 1)):
        return given
    if kind is Domain and letter == "s":
        return given
    if float in (given, kind):
        raise UnsupportedError("a float as an argument")
    raise InputError(f"an argument is no {_WANTED[letter]}")


def _reified(constraint: Constraint, flag: Atom, is_half: bool) -> list[Constraint]:
    """That the flag is 1 exactly if the constraint holds, or if `is_half`, only if it does."""
    positive = True
    if isinstance(constraint, MetaConstraint) and constraint.op == "not":
        constraint, positive = constraint.parts[0], False
    if isinstance(constraint, Intension) and isinstance(constraint.expression, int):
        holds = bool(constraint.expression) == positive
        parts = [] if holds and is_half else [clause([(flag, ONE if holds else ZERO)])]
    elif isinstance(flag, int):
        parts = [] if is_half and not flag else _implied(constraint, flag == positive, 1)
    elif is_half:
        parts = _implied(constraint, positive, flag)
    else:
        parts = [_equivalent(constraint, positive, flag)]
    return [part for part in parts if not (isinstance(part, Intension) and part.expression == 1)]


def _implied(constraint: Constraint, holds: bool, flag: Atom) -> list[Constraint]:
    """That the constraint has this truth value if the flag is 1."""
    if isinstance(constraint, FlatClause):
        literals = list(zip(constraint.terms, constraint.members, strict=True))
        if holds:
            return [clause([*literals, (flag, ZERO)])]
        return [clause([(var, EVERY_VALUE - values), (flag, ZERO)]) for var, values in literals]
    if isinstance(constraint, Linear):
        linear = constraint if holds else _opposite(constraint)
        if isinstance(flag, int):
            return [linear]
        comparison = Call(linear.op, (weighted_sum(linear.terms, linear.coeffs), linear.rhs))
        return [Intension(Call("imp", (flag, comparison)))]
    signed = constraint if holds else negated(constraint)
    return [signed if isinstance(flag, int) else MetaConstraint("imp", (Intension(flag), signed))]


def _opposite(linear: Linear) -> Linear:
    if linear.op == "le":
        return Linear(tuple([-c for c in linear.coeffs]), linear.terms, "le", -linear.rhs - 1)
    return Linear(linear.coeffs, linear.terms, "ne" if linear.op == "eq" else "eq", linear.rhs)


def _equivalent(constraint: Constraint, positive: bool, flag: Var) -> Constraint:
    if isinstance(constraint, FlatClause):
        return FlatClause(constraint.terms, constraint.members, flag, ONE if positive else ZERO)
    assert positive  # only clauses come negated
    if isinstance(constraint, Linear):
        return Linear(constraint.coeffs, constraint.terms, constraint.op, constraint.rhs, flag)
    return MetaConstraint("iff", (Intension(flag), constraint))

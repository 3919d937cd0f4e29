"""FlatZinc's builtins on integers and Booleans, as constraints.

Comparisons and clauses become `Linear` and `FlatClause` at once. As expressions, the small ones
would each be made into a table, which takes longer to build and explains less.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeAlias

from tdsolve.errors import InputError
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.constraint import Condition, Constraint
from tdsolve.model.constraints.connection import Element, Maximum, Minimum
from tdsolve.model.constraints.generic import Extension, Intension, Table
from tdsolve.model.constraints.meta import MetaConstraint
from tdsolve.model.domain import Domain
from tdsolve.model.flat import ONE, ZERO, FlatClause, Linear
from tdsolve.model.terms import COMPARISONS, Call, Var

Atom: TypeAlias = int | Var
Atoms: TypeAlias = tuple[Atom, ...]
# A letter for each argument, as in `predicates`, and the function that takes them.
Definition: TypeAlias = tuple[str, Callable[..., Constraint]]

EVERY_VALUE = Domain.between(-MAX_VALUE, MAX_VALUE)


def clause(literals: Iterable[tuple[Atom, Domain]]) -> Constraint:
    """Some variable or constant is in its set."""
    members: dict[Var, Domain] = {}
    for atom, values in literals:
        if isinstance(atom, Var):
            members[atom] = members[atom] | values if atom in members else values
        elif atom in values:
            return Intension(1)
    return FlatClause(tuple(members), tuple(members.values())) if members else Intension(0)


def negated(constraint: Constraint) -> Constraint:
    return MetaConstraint("not", (constraint,))


def _linear(op: str, coeffs: tuple[int, ...], atoms: Atoms, right: Atom) -> Constraint:
    if len(coeffs) != len(atoms):
        raise InputError(f"there are {len(coeffs)} coefficients for {len(atoms)} variables")
    weights: dict[Var, int] = {}
    rhs = 0
    for coeff, atom in zip((*coeffs, -1), (*atoms, right), strict=True):
        if isinstance(atom, Var):
            weights[atom] = weights.get(atom, 0) + coeff
        else:
            rhs -= coeff * atom
    if 0 in weights.values():
        weights = {var: coeff for var, coeff in weights.items() if coeff}
    if op in ("ge", "gt"):
        weights, rhs = {var: -coeff for var, coeff in weights.items()}, -rhs
    if op not in ("eq", "ne"):
        op, rhs = "le", rhs - (op in ("lt", "gt"))
    if len(weights) > 1:
        return Linear(tuple(weights.values()), tuple(weights), op, rhs)
    for var, coeff in weights.items():
        return FlatClause((var,), (_solutions(coeff, op, rhs),))
    return Intension(int(COMPARISONS[op](0, rhs)))


def _solutions(coeff: int, op: str, rhs: int) -> Domain:
    """The values of x for which `coeff * x op rhs`."""
    if op == "le":
        ends = (-MAX_VALUE, rhs // coeff) if coeff > 0 else (-(rhs // -coeff), MAX_VALUE)
        return Domain([ends])
    root = Domain([] if rhs % coeff else [(rhs // coeff, rhs // coeff)])
    return root if op == "eq" else EVERY_VALUE - root


def _comparison(op: str, left: Atom, right: Atom) -> Constraint:
    return _linear(op, (1,), (left,), right)


def _differ(first: Atom, second: Atom) -> Constraint:
    """As an equation, so that either Boolean is seen to determine the other."""
    return _linear("eq", (1, 1), (first, second), 1)


def _bool_clause(positive: Atoms, negative: Atoms) -> Constraint:
    return clause([*[(atom, ONE) for atom in positive], *[(atom, ZERO) for atom in negative]])


def _function(op: str, *atoms: Atom) -> Constraint:
    return Intension(Call("eq", (atoms[-1], Call(op, atoms[:-1]))))


def element(index: Atom, start: int, atoms: Atoms, result: Atom) -> Constraint:
    constants = [atom for atom in atoms if isinstance(atom, int)]
    if len(constants) == len(atoms):  # a table, which all rows of the template then share
        return Extension((index, result), Table.of(2, enumerate(constants, start)), True)
    return Element(atoms, index, Condition("eq", result), start)


def _element_from_one(index: Atom, atoms: Atoms, result: Atom) -> Constraint:
    return element(index, 1, atoms, result)


BUILTINS: dict[str, Definition] = {
    **{f"int_{op}": ("vv", partial(_comparison, op)) for op in COMPARISONS},
    **{f"int_lin_{op}": ("IVv", partial(_linear, op)) for op in COMPARISONS},
    **{f"bool_lin_{op}": ("IBv", partial(_linear, op)) for op in COMPARISONS},
    "int_plus": ("vvv", lambda a, b, c: _linear("eq", (1, 1), (a, b), c)),
    "int_abs": ("vv", partial(_function, "abs")),
    "int_times": ("vvv", partial(_function, "mul")),
    **{f"int_{op}": ("vvv", partial(_function, op)) for op in ("div", "mod", "pow", "min", "max")},
    "int_pow_fixed": ("viv", partial(_function, "pow")),
    "array_int_maximum": ("vV", lambda m, atoms: Maximum(atoms, Condition("eq", m))),
    "array_int_minimum": ("vV", lambda m, atoms: Minimum(atoms, Condition("eq", m))),
    "array_int_element": ("vIv", _element_from_one),
    "array_bool_element": ("vBb", _element_from_one),
    "array_var_int_element": ("vVv", _element_from_one),
    "array_var_bool_element": ("vBb", _element_from_one),
    "set_in": ("vs", lambda atom, values: clause([(atom, values)])),
    "bool2int": ("bv", partial(_comparison, "eq")),
    "bool_eq": ("bb", partial(_comparison, "eq")),
    **dict.fromkeys(("bool_ne", "bool_not", "bool_xor"), ("bb", _differ)),
    "bool_le": ("bb", lambda a, b: _bool_clause((b,), (a,))),
    "bool_ge": ("bb", lambda a, b: _bool_clause((a,), (b,))),
    "bool_lt": ("bb", lambda a, b: negated(_bool_clause((a,), (b,)))),
    "bool_gt": ("bb", lambda a, b: negated(_bool_clause((b,), (a,)))),
    "bool_or": ("bb", lambda a, b: _bool_clause((a, b), ())),
    "bool_and": ("bb", lambda a, b: negated(_bool_clause((), (a, b)))),
    "bool_clause": ("BB", _bool_clause),
    "array_bool_or": ("B", lambda atoms: _bool_clause(atoms, ())),
    "array_bool_and": ("B", lambda atoms: negated(_bool_clause((), atoms))),
    "array_bool_xor": ("B", lambda atoms: Intension(Call("xor", atoms) if atoms else 0)),
}

# With one more argument, these are reified although their names do not say so.
CONNECTIVES = frozenset(("bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or"))
# These say that two variables are one.
EQUALITIES = frozenset(("int_eq", "bool_eq", "bool2int"))

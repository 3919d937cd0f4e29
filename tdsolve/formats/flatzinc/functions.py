"""Which variables of a constraint are functions of its others."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from tdsolve.model.constraint import Condition, Constraint
from tdsolve.model.constraints.generic import Extension, Intension
from tdsolve.model.constraints.meta import MetaConstraint
from tdsolve.model.flat import FlatClause, Linear
from tdsolve.model.terms import Call, Var, variables_of

# For a kind of constraint, the field of conditions whose `eq` operands it computes.
_COMPUTED = {
    **dict.fromkeys(("element", "maximum", "minimum", "maximumArg", "minimumArg"), "condition"),
    **dict.fromkeys(("count", "nValues"), "condition"),
    "cardinality": "occurs",
    "binPacking": "loads",
}


def results_of(constraint: Constraint) -> list[list[int]]:
    """Groups of variables, each of which the variables outside it determine.

    It knows the constraints as this reader makes them: maximumArg, for one, has the rank first.
    """
    if isinstance(constraint, Linear | FlatClause):
        if constraint.flag is not None:
            return _outside([constraint.flag], constraint.terms)
        if isinstance(constraint, Linear) and constraint.op == "eq":
            return [[var.number] for var in constraint.terms]
        return []
    if isinstance(constraint, Intension):
        term = constraint.expression
        if isinstance(term, Call) and term.op == "eq":
            return _outside(term.args[:1], term.args[1:])
        return []
    if isinstance(constraint, MetaConstraint):
        if constraint.op != "iff":
            return []
        return _outside(constraint.parts[0].all_terms(), constraint.parts[1].all_terms())
    if isinstance(constraint, Extension):
        inputs = [constraint.table.column(i) for i in range(constraint.table.arity - 1)]
        is_function = len(set(zip(*inputs, strict=True))) == len(constraint.table)
        return _outside(constraint.terms[-1:], constraint.terms[:-1]) if is_function else []
    return _of_global(constraint)


def _of_global(constraint: Any) -> list[list[int]]:
    if constraint.kind == "channel":
        first, second = constraint.first, constraint.second
        return _outside(first, second) + _outside(second, first)
    if constraint.kind not in _COMPUTED:
        return []
    conditions = getattr(constraint, _COMPUTED[constraint.kind])
    conditions = [conditions] if isinstance(conditions, Condition) else conditions
    results = [operand for op, operand in conditions if op == "eq" and isinstance(operand, Var)]
    inputs = constraint.all_terms()
    for result in results:
        inputs.remove(result)
    return _outside(results, inputs)


def _outside(results: Iterable[Any], inputs: Iterable[Any]) -> list[list[int]]:
    """The group of the results that are not also inputs."""
    return [list(set(variables_of(results)).difference(variables_of(inputs)))]

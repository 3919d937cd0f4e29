"""Translates CPMpy's expressions into the terms and constraints of a model.

CPMpy has by then made each partial function total, and decomposed the global constraints that are
not in `NATIVE`. Every variable that the translation adds is a function of CPMpy's own.
"""

from __future__ import annotations

import operator
from math import prod
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Expression
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

from tdsolve.cpmpy.global_constraints import GLOBALS
from tdsolve.model.bounds import bounds_of
from tdsolve.model.constraint import Condition, Constraint
from tdsolve.model.constraints.connection import Element, ElementMatrix, Maximum, Minimum
from tdsolve.model.constraints.counting import Count, NValues, Sum
from tdsolve.model.constraints.generic import Intension
from tdsolve.model.constraints.meta import MetaConstraint
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Call, Term, Terms, Var
from tdsolve.modelling.expression import Variable
from tdsolve.modelling.problem import Problem

_COMPARISONS = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">=": "ge", ">": "gt"}
_MIRRORED = {"eq": "eq", "ne": "ne", "lt": "gt", "le": "ge", "ge": "le", "gt": "lt"}
# CPMpy's div and mod round towards zero, as XCSP3's do.
_FUNCTIONS = ("abs", "mul", "div", "mod", "pow", "min", "max", "xor")
_OPERATORS = {
    **_COMPARISONS,
    **{name: name for name in (*_FUNCTIONS, "and", "or", "not", "sub")},
    **{"->": "imp", "-": "neg", "sum": "add", "ite": "if"},
}
_ONLY_CONSTRAINTS = ("element", "nd_element", "nvalue", "nvalue_except")  # a term cannot hold them
_AGGREGATES = ("min", "max", "count", "among", *_ONLY_CONSTRAINTS)
_LONG_SUM = 4  # from this many terms on, a comparison becomes a `sum` constraint
_MAX_DEPTH = 50  # of a term; a deeper part gets a variable

NATIVE = frozenset((*GLOBALS, *_FUNCTIONS, *_AGGREGATES, "ite"))


class CpmpyTranslator:
    """Adds CPMpy's constraints to a problem. `variables` has its variables by CPMpy's names."""

    def __init__(self) -> None:
        self.problem = Problem()
        self.variables: dict[str, Variable] = {}
        # The variable for a part, by the part's `id`, which is valid as long as the part is held.
        self._defined: dict[int, tuple[Any, Var]] = {}

    def variable(self, variable: Any) -> Variable:
        if variable.name not in self.variables:
            self.variables[variable.name] = self._new_variable(variable.lb, variable.ub)
        return self.variables[variable.name]

    def _new_variable(self, low: int, high: int) -> Variable:
        return self.problem.variable(f"v{len(self.problem._model.names)}", range(low, high + 1))

    def bounds(self, term: Term) -> tuple[int, int]:
        return bounds_of(term, self.problem._model.domains)

    # Constraints

    def post(self, expression: Any) -> None:
        name = _name(expression)
        if name == "and":
            for part in expression.args:
                self.post(part)
        elif name == "->" and _name(expression.args[1]) in GLOBALS:
            test = Intension(self.term(expression.args[0]))
            for constraint in self._constraints(expression.args[1]):
                self._add(MetaConstraint("imp", (test, constraint)))
        else:
            for constraint in self._constraints(expression):
                self._add(constraint)

    def _add(self, constraint: Constraint) -> None:
        self.problem._model.add(constraint)

    def _constraints(self, expression: Any) -> list[Constraint]:
        """Constraints that all hold exactly when the expression is true."""
        name = _name(expression)
        if name in GLOBALS:
            return GLOBALS[name](self, expression)
        if name in _COMPARISONS:
            (left, right), op = expression.args, _COMPARISONS[name]
            if not _is_aggregate(left):
                left, right, op = right, left, _MIRRORED[op]
            if _is_aggregate(left):
                return [self._aggregate(left, Condition(op, self.term(right)))]
        return [Intension(self.term(expression))]

    def _aggregate(self, function: Any, condition: Condition) -> Constraint:
        """The constraint that a function of a list meets the condition."""
        name, args = function.name, function.args
        if name in ("sum", "wsum"):
            return Sum(*self._weighted(function), condition)
        if name in ("min", "max"):
            return (Minimum if name == "min" else Maximum)(self.terms(args), condition)
        if name == "nvalue":
            return NValues(self.terms(args), condition)
        if name == "nd_element":
            return self._cell(args[0], self.terms(args[1:]), condition)
        items = self.terms(args[0])
        if name == "element":
            return Element(items, self.term(args[1]), condition)
        if name == "nvalue_except":
            return NValues(items, condition, (self.integer(args[1]),))
        return Count(items, self.terms(args[1] if name == "among" else args[1:]), condition)

    def _cell(self, array: Any, indexes: Terms, condition: Condition) -> Constraint:
        if len(indexes) == 2:
            return ElementMatrix(tuple(map(self.terms, array)), indexes[0], indexes[1], condition)
        for index, length in zip(indexes, array.shape, strict=True):
            # CPMpy leaves an index unguarded only where the whole model needs it to be valid.
            self._add(Intension(Call("le", (0, index, length - 1))))
        steps = [Call("mul", (i, prod(array.shape[d + 1 :]))) for d, i in enumerate(indexes)]
        return Element(self.terms(array), Call("add", tuple(steps)), condition)

    def objective(self, expression: Any, maximize: bool) -> Objective:
        if _name(expression) in ("min", "max"):
            kind, terms = f"{expression.name}imum", self.terms(expression.args)
            return Objective(maximize, kind, terms, (1,) * len(terms))
        return Objective(maximize, "sum", *self._weighted(expression))

    # Terms

    def terms(self, items: Any, depth: int = 0) -> Terms:
        return tuple([self.term(item, depth) for item in getattr(items, "flat", items)])

    def term(self, item: Any, depth: int = 0) -> Term:
        if isinstance(item, NegBoolView):
            return Call("not", (self.term(item._bv),))
        if isinstance(item, _NumVarImpl):
            return Var(self.variable(item)._detail)
        name = _name(item)
        if name is None:
            return self.integer(item)
        if name in GLOBALS or name in _ONLY_CONSTRAINTS or depth > _MAX_DEPTH:
            if id(item) not in self._defined:
                self._defined[id(item)] = item, self._definition(item)
            return self._defined[id(item)][1]
        if name == "wsum":
            pairs = zip(*self._weighted(item, depth + 2), strict=True)
            return Call("add", (0, *[Call("mul", pair) for pair in pairs]))
        if name in ("count", "among"):
            values = Call("set", self.terms(item.args[1] if name == "among" else item.args[1:]))
            tests = [Call("in", (term, values)) for term in self.terms(item.args[0], depth + 2)]
            return Call("add", (0, *tests))
        if name not in _OPERATORS:
            raise NotSupportedError(f"tdsolve cannot take the expression {name} of CPMpy")
        return Call(_OPERATORS[name], self.terms(item.args, depth + 1))

    def _definition(self, item: Any) -> Var:
        """A new variable that equals the expression."""
        if item.name in GLOBALS:
            whole = MetaConstraint("and", tuple(self._constraints(item)))
            flag = Var(self._new_variable(0, 1)._detail)
            part = whole if len(whole.parts) > 1 else whole.parts[0]
            self._add(MetaConstraint("iff", (Intension(flag), part)))
            return flag
        result = Var(self._new_variable(*item.get_bounds())._detail)
        if item.name in _ONLY_CONSTRAINTS:
            self._add(self._aggregate(item, Condition("eq", result)))
        else:
            self._add(Intension(Call("eq", (result, self.term(item)))))
        return result

    def _weighted(self, item: Any, depth: int = 0) -> tuple[Terms, Terms]:
        """The terms of a sum and their coefficients. Anything else is a sum of one term."""
        if _name(item) == "wsum":
            return self.terms(item.args[1], depth), self.terms(item.args[0], depth)
        terms = self.terms(item.args if _name(item) == "sum" else [item], depth)
        return terms, (1,) * len(terms)

    @staticmethod
    def integer(value: Any) -> int:
        if isinstance(value, BoolVal) or type(value).__name__ in ("bool", "bool_"):
            return int(bool(value))
        try:
            return operator.index(value)
        except TypeError:
            raise NotSupportedError(f"tdsolve takes only integers, not {value!r:.50}") from None


def _name(item: Any) -> str | None:
    """The operator of an expression. A variable and a constant have none."""
    is_compound = isinstance(item, Expression) and not isinstance(item, _NumVarImpl | BoolVal)
    return item.name if is_compound else None


def _is_aggregate(item: Any) -> bool:
    name = _name(item)
    if name in ("sum", "wsum"):
        return len(item.args[1] if name == "wsum" else item.args) >= _LONG_SUM
    return name in _AGGREGATES

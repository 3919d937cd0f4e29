"""Replaces the constraints that XCSP3 cannot express by equivalent ones that it can."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress, product
from math import prod
from operator import not_

from tdsolve.errors import UnsupportedError
from tdsolve.model.bounds import bounds_of
from tdsolve.model.constraint import Condition, Constraint, weighted_sum
from tdsolve.model.constraints.comparison import AllDifferentLists, AllEqualLists
from tdsolve.model.constraints.counting import Cardinality, Count
from tdsolve.model.constraints.custom import PlugIn, Predicate
from tdsolve.model.constraints.generic import Extension, Intension, Table
from tdsolve.model.constraints.meta import MetaConstraint
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.domain import Domain
from tdsolve.model.flat import ONE, FlatClause, Linear
from tdsolve.model.model import Model
from tdsolve.model.symbols import is_symbolic
from tdsolve.model.terms import Call, Term, Terms, Var

MAX_TUPLES = 1_000_000  # on which Python code is called, to write it as a table


def writable(constraint: Constraint, model: Model) -> list[Constraint]:
    """Constraints that XCSP3 has, and that together mean the same. Most often, just this one."""
    if isinstance(constraint, Intension | Extension):
        return [constraint]
    parts = _equivalents(constraint, model)
    for part in parts:
        part.name = constraint.name
    return parts


def _equivalents(constraint: Constraint, model: Model) -> list[Constraint]:
    if not constraint.scope():  # XCSP3 has no empty list or matrix
        return [Intension(int(constraint.holds(())))]
    if isinstance(constraint, Linear | FlatClause):
        return [Intension(_expression_of(constraint, model))]
    if isinstance(constraint, MetaConstraint):
        return [constraint.map_parts(lambda part: _conjunction(writable(part, model)))]
    if isinstance(constraint, Predicate | PlugIn):
        return [_tabulated(constraint, model)]
    if isinstance(constraint, NoOverlap | Cumulative):
        return [constraint.without_presences(model.domains)]
    if isinstance(constraint, Cardinality):
        return _with_intervals(constraint)
    if isinstance(constraint, AllDifferentLists | AllEqualLists) and len(constraint.lists) == 1:
        have_values = [Call("eq", (term, term)) for term in constraint.all_terms()]
        return [Intension(Call("and", tuple(have_values)))]
    return [constraint]


def _expression_of(flat: Linear | FlatClause, model: Model) -> Term:
    if isinstance(flat, Linear):
        relation, truth = Call(flat.op, (weighted_sum(flat.terms, flat.coeffs), flat.rhs)), ONE
    else:
        literals = map(partial(_is_in, model), flat.terms, flat.members)
        relation, truth = Call("or", (0, *literals)), flat.truth
    if flat.flag is None:
        return relation
    return Call("iff", (_is_in(model, flat.flag, truth), relation))


def _is_in(model: Model, var: Var, values: Domain) -> Term:
    tests = [
        Call("eq", (var, low))
        if low == high
        else Call("and", (Call("ge", (var, low)), Call("le", (var, high))))
        for low, high in (values & model.domains[var.number]).ranges
    ]
    return tests[0] if len(tests) == 1 else Call("or", (0, 0, *tests))


def _conjunction(parts: list[Constraint]) -> Constraint:
    return parts[0] if len(parts) == 1 else MetaConstraint("and", tuple(parts))


def _with_intervals(cardinality: Cardinality) -> list[Constraint]:
    """In XCSP3, a value occurs a range of times. Any other set of numbers becomes a `count`."""
    terms, occurs = cardinality.terms, list(cardinality.occurs)
    counts: list[Constraint] = []
    for position, condition in enumerate(cardinality.occurs):
        if isinstance(condition.operand, Domain) and len(condition.operand.ranges) != 1:
            occurs[position] = Condition("in", Domain.between(0, len(terms)))
            counts.append(Count(terms, (cardinality.values[position],), condition))
    return [replace(cardinality, occurs=tuple(occurs)), *counts]


def _tabulated(constraint: Predicate | PlugIn, model: Model) -> Extension:
    """A table on the constraint's variables or, if those have too many tuples, on its terms."""
    variables = tuple(map(Var, constraint.scope()))
    domains = [model.domains[variable.number] for variable in variables]
    if prod(domain.size for domain in domains) <= MAX_TUPLES:
        return _table(variables, domains, constraint.renumbered().holds)
    terms = constraint.terms
    domains = [_values_of(term, model) for term in terms]
    # The bounds of an expression would hold indexes of symbols that it cannot give.
    is_listable = all(type(term) is Var or not is_symbolic(term, model) for term in terms)
    if is_listable and prod(domain.size for domain in domains) <= MAX_TUPLES:
        return _table(terms, domains, constraint.accepts)
    raise UnsupportedError(
        f"writing {constraint.label()} as XCSP3: Python code is written as a table, "
        f"and this one has more than {MAX_TUPLES:,} tuples to try"
    )


def _values_of(term: Term, model: Model) -> Domain:
    if type(term) is Var:
        return model.domains[term.number]
    return Domain.between(*bounds_of(term, model.domains))


def _table(terms: Terms, domains: list[Domain], test: Callable[[Sequence[int]], bool]) -> Extension:
    """The supports or the conflicts, whichever are fewer."""
    if not all(domains):  # `product` would list the other domains, which may be huge
        return Extension(terms, Table.of(len(terms), []), True)
    verdicts = [test(list(row)) for row in product(*domains)]
    supports = 2 * sum(verdicts) <= len(verdicts)
    rows = compress(product(*domains), verdicts if supports else map(not_, verdicts))
    return Extension(terms, Table.of(len(terms), rows), supports)

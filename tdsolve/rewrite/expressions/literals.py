"""Literals, which say that a variable is in a set, and clauses of them."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from tdsolve.model.domain import BOOLEAN, Domain
from tdsolve.model.flat import ONE, FlatClause
from tdsolve.model.terms import Var
from tdsolve.rewrite.builder import Builder, Infeasible


class Literal(NamedTuple):
    """The statement that a variable takes one of some values."""

    var: Var
    members: Domain


Truth: TypeAlias = Literal | bool


def _split(builder: Builder, var: Var, values: Domain) -> tuple[Domain, Domain]:
    domain = builder.domains[var.number]
    parts: tuple[Domain, Domain] | None = builder.cache.get(("split", domain, values))
    if parts is None:
        parts = builder.cache["split", domain, values] = domain & values, domain - values
    return parts


def member(builder: Builder, var: Var, values: Domain, inside: bool = True) -> Truth:
    """That the variable is inside the values, or outside them."""
    kept, others = _split(builder, var, values)
    if not inside:
        kept, others = others, kept
    return Literal(var, kept) if kept.size and others.size else kept.size > 0


def signed(builder: Builder, truth: Truth, positive: bool) -> Truth:
    """The truth on today's domains, or its negation."""
    return truth == positive if isinstance(truth, bool) else member(builder, *truth, positive)


def clause(builder: Builder, truths: Iterable[Truth]) -> tuple[Literal, ...] | bool:
    """A disjunction as literals on distinct variables, or True if it always holds."""
    members: dict[Var, Domain] = {}
    for truth in truths:
        if isinstance(truth, Literal):
            var, values = truth
            members[var] = members[var] | values if var in members else values
        elif truth:
            return True
    current = [member(builder, var, values) for var, values in members.items()]
    return True in current or tuple([truth for truth in current if isinstance(truth, Literal)])


def require_any(builder: Builder, truths: Iterable[Truth]) -> None:
    literals = clause(builder, truths)
    if isinstance(literals, bool):
        return
    if not literals:
        raise Infeasible
    if len(literals) == 1:
        builder.restrict(*literals[0])
    else:
        terms, members = zip(*literals, strict=True)
        builder.emit(FlatClause(terms, members))


def reify_clause(builder: Builder, literals: tuple[Literal, ...], flag: Literal) -> None:
    """Makes the flag true exactly when one of the literals of a `clause` is."""
    terms, members = zip(*literals, strict=True)
    if flag.var in terms:
        require_any(builder, [*literals, signed(builder, flag, False)])
        for literal in literals:
            require_any(builder, [signed(builder, literal, False), flag])
    else:
        builder.emit(FlatClause(terms, members, *flag))


def lower_flat_clause(builder: Builder, constraint: FlatClause) -> None:
    """For a clause that a reader has made flat already, but not fitted to the domains."""
    pairs = zip(constraint.terms, constraint.members, strict=True)
    truths = [member(builder, var, values) for var, values in pairs]
    flag = constraint.flag is None or member(builder, constraint.flag, constraint.truth)
    if flag is True:
        require_any(builder, truths)
    elif flag is False:
        for truth in truths:
            require_any(builder, [signed(builder, truth, False)])
    elif (literals := clause(builder, truths)) and not isinstance(literals, bool):
        reify_clause(builder, literals, flag)
    else:
        require_any(builder, [signed(builder, flag, bool(literals))])


def is_boolean(builder: Builder, var: Var) -> bool:
    return builder.domains[var.number].ranges == BOOLEAN.ranges


def indicator(builder: Builder, truth: Truth) -> Var:
    """A variable that is 1 when the truth holds, and else 0."""
    truth = signed(builder, truth, True)
    if isinstance(truth, bool):
        return builder.variable(int(truth))
    if is_boolean(builder, truth.var) and truth.members == ONE:
        return truth.var
    if truth not in builder.known:
        builder.known[truth] = builder.new_variable(BOOLEAN)
        reify_clause(builder, (truth,), Literal(builder.known[truth], ONE))
    var: Var = builder.known[truth]
    return var

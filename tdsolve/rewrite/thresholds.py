"""Decides which expressions become tables. Each function gives the most tuples to enumerate."""

from math import prod

from tdsolve.model.domain import LARGEST_LISTED
from tdsolve.model.terms import COMPARISONS, Call, Term, Var, variables_of
from tdsolve.rewrite.builder import Builder

UNARY = LARGEST_LISTED
ONE_WORD = 64 * 64  # a matrix this small is cheaper to revise than any propagator is to call
# By the consistency asked for. Under bc a table would only have its bounds used.
MATRIX = {"auto": 1 << 16, "ac": 1 << 18, "bc": 1 << 12}
RELATION = {"auto": 1 << 12, "ac": 1 << 16, "bc": 0}
FUNCTION = {"auto": 1 << 10, "ac": 1 << 14, "bc": 1 << 10}
SUM = {"auto": 1 << 8, "ac": 1 << 12, "bc": 0}

CONNECTIVES = frozenset(("not", "and", "or", "imp"))
_INEQUALITIES = frozenset(("lt", "le", "ge", "gt"))


def tuple_count(builder: Builder, scope: list[int]) -> int:
    """The size of the product of the domains, or for a long scope just some huge number."""
    return prod([builder.domains[x].size for x in scope]) if len(scope) < 64 else 1 << 64


def for_relation(builder: Builder, term: Call) -> int:
    """For an expression that must be true."""
    scope = variables_of(term.args)
    mode = builder.consistency
    if len(scope) == 1:
        return 0 if _is_linear_comparison(term) else UNARY
    if mode == "bc" and all(map(_is_primitive, _atoms(term))):
        return 0
    if len(scope) == 2:
        small = tuple_count(builder, scope) <= ONE_WORD
        return ONE_WORD if small or _bounds_suffice(term) else MATRIX[mode]
    if term.op == "and" or _is_clause(term) or _is_parity(term):
        return 0
    if _is_linear_comparison(term):
        return SUM[mode] if term.op == "eq" else 0
    return RELATION[mode]


def for_function(builder: Builder, term: Call) -> int:
    """For a term whose value a variable takes."""
    if is_linear(term):
        return SUM[builder.consistency]
    if term.op in ("min", "max", "if") and builder.consistency == "bc":
        return 0
    return FUNCTION[builder.consistency]


def for_truth(builder: Builder, term: Call) -> int:
    """For a logical part of a larger expression."""
    arity = len(variables_of(term.args))
    if _is_linear_comparison(term):
        return 0
    if arity == 1:
        return 0 if all(map(_is_primitive, _atoms(term))) else UNARY
    if arity > 2 or _is_clause(term):
        return 0
    plain = builder.consistency == "bc" and all(map(_is_primitive, _atoms(term)))
    return 0 if plain else FUNCTION[builder.consistency]


def tabulates_sum(builder: Builder, term: Call) -> bool:
    """Whether a `sum` is better treated as an expression. Bounds make an inequality exact."""
    if builder.consistency != "ac" or term.op != "eq":
        return False
    return tuple_count(builder, variables_of(term.args)) <= RELATION["ac"]


def is_linear(term: Term) -> bool:
    if not isinstance(term, Call):
        return True
    if term.op == "mul" and sum(not isinstance(arg, int) for arg in term.args) > 1:
        return False
    return term.op in ("add", "sub", "neg", "mul") and all(map(is_linear, term.args))


def _is_linear_comparison(term: Term) -> bool:
    return isinstance(term, Call) and term.op in COMPARISONS and all(map(is_linear, term.args))


def _is_primitive(term: Term) -> bool:
    if isinstance(term, Call) and term.op in ("in", "notin") and isinstance(term.args[1], Call):
        return isinstance(term.args[0], Var) and not variables_of(term.args[1].args)
    return not isinstance(term, Call) or _is_linear_comparison(term)


def _atoms(term: Term) -> list[Term]:
    if isinstance(term, Call) and term.op in CONNECTIVES:
        return [atom for arg in term.args for atom in _atoms(arg)]
    return [term]


def _bounds_suffice(term: Call) -> bool:
    """Whether it is a linear equation, or made of linear inequalities and unary tests."""
    if term.op == "eq":
        return _is_linear_comparison(term)
    return all(
        len(variables_of([atom])) <= 1
        or (isinstance(atom, Call) and atom.op in _INEQUALITIES and _is_linear_comparison(atom))
        for atom in _atoms(term)
    )


def disjuncts(term: Term, positive: bool = True) -> list[tuple[Term, bool]]:
    """Parts of a total term, each with a truth value, of which one holds just when it does.

    With `positive` false it stands for its negation, so that the parts negate its conjuncts.
    """
    if isinstance(term, Call):
        if term.op == "not":
            return disjuncts(term.args[0], not positive)
        if term.op == ("or" if positive else "and"):
            return [part for arg in term.args for part in disjuncts(arg, positive)]
        if term.op == "imp" and positive:
            return disjuncts(term.args[0], False) + disjuncts(term.args[1])
    return [(term, positive)]


def _is_clause(term: Call) -> bool:
    parts = disjuncts(term, term.op != "and")
    return all(len(variables_of([part])) <= 1 for part, _ in parts)


def _is_parity(term: Call) -> bool:
    """Whether it is a long xor, or equates one with something. A table of it cannot be small."""
    parts = term.args if term.op in ("eq", "ne", "iff", "not") else (term,)
    return any(isinstance(part, Call) and part.op == "xor" and len(part.args) > 3 for part in parts)

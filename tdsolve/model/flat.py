"""The flat constraints that expressions and global constraints are rewritten into.

Their terms are all variables. A flag is a 0/1 variable, unless its class says otherwise.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import cast

from tdsolve.model.constraint import Constraint, weighted_sum
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model
from tdsolve.model.terms import COMPARISONS, Call, Term, Values, Var, evaluate, evaluate_all

ZERO, ONE = Domain.between(0, 0), Domain.between(1, 1)


def numbers_in(terms: Iterable[object]) -> list[int]:
    """The number of each term of a flat constraint, where all are variables. Repeats stay."""
    return [cast(Var, term).number for term in terms]


@dataclass(eq=False, repr=False)
class Linear(Constraint):
    """`sum(coeffs * terms) op rhs` on distinct variables, where op is le, eq or ne.

    With a flag, the flag is 1 exactly when that relation holds.
    """

    kind = "sum"
    coeffs: tuple[int, ...]
    terms: tuple[Var, ...]
    op: str
    rhs: int
    flag: Var | None = None

    def all_terms(self) -> list[Term]:
        return [*self.terms] if self.flag is None else [*self.terms, self.flag]

    def arithmetic(self) -> list[Term]:
        """A reader may put it in a model as written, where it must not overflow."""
        return [*self.all_terms(), weighted_sum(self.terms, self.coeffs), self.rhs]

    def on(self, variables: list[int]) -> Linear:
        terms, flag = _on(self, variables)
        return Linear(self.coeffs, terms, self.op, self.rhs, flag)

    def as_difference(self, domains: Sequence[Domain]) -> tuple[int, int, int] | None:
        """(x, y, c), if without its fixed variables the relation is `x - y op c`."""
        rhs, unfixed = self.rhs, []
        for coeff, (x,) in zip(self.coeffs, self.terms, strict=True):
            if domains[x].size == 1:
                rhs -= coeff * domains[x].low
            else:
                unfixed.append((coeff, x))
        unfixed.sort()
        is_difference = [coeff for coeff, _ in unfixed] == [-1, 1]
        return (unfixed[1][1], unfixed[0][1], rhs) if is_difference else None

    def _holds(self, values: Values) -> bool:
        pairs = zip(self.coeffs, self.terms, strict=True)
        holds = COMPARISONS[self.op](sum(c * values[var.number] for c, var in pairs), self.rhs)
        return holds if self.flag is None else values[self.flag.number] == holds


@dataclass(eq=False, repr=False)
class FlatClause(Constraint):
    """Some `terms[i]` is in `members[i]`: a clause, on distinct variables.

    With a flag, which is another variable of any domain, that is so exactly when it is in `truth`.
    """

    kind = "clause"
    terms: tuple[Var, ...]
    members: tuple[Domain, ...]
    flag: Var | None = None
    truth: Domain = ONE

    def all_terms(self) -> list[Term]:
        return [*self.terms] if self.flag is None else [*self.terms, self.flag]

    def on(self, variables: list[int]) -> FlatClause:
        terms, flag = _on(self, variables)
        return FlatClause(terms, self.members, flag, self.truth)

    def _holds(self, values: Values) -> bool:
        pairs = zip(self.terms, self.members, strict=True)
        holds = any(values[var.number] in members for var, members in pairs)
        return holds == (self.flag is None or values[self.flag.number] in self.truth)


def _on(template: Linear | FlatClause, variables: list[int]) -> tuple[tuple[Var, ...], Var | None]:
    """The terms and the flag of a template, on these variables."""
    terms = tuple([Var(variables[var.number]) for var in template.terms])
    return terms, None if template.flag is None else Var(variables[template.flag.number])


@dataclass(eq=False, repr=False)
class Parity(Constraint):
    """Of some distinct 0/1 variables, an odd or an even number are 1."""

    kind = "intension"
    terms: tuple[Var, ...]
    odd: bool

    def _holds(self, values: Values) -> bool:
        return sum(evaluate_all(self.terms, values)) % 2 == self.odd


@dataclass(eq=False, repr=False)
class Operation(Constraint):
    """`result = op(terms)`, where op is abs, mul of two terms, pow, min or max."""

    kind = "intension"
    op: str
    terms: tuple[Var, ...]
    result: Var

    def _holds(self, values: Values) -> bool:
        return evaluate(Call(self.op, self.terms), values) == values[self.result.number]


@dataclass(eq=False, repr=False)
class FlatElement(Constraint):
    """`result = terms[index - start]`. The domain of the index holds no other index."""

    kind = "element"
    terms: tuple[Var, ...]
    index: Var
    result: Var
    start: int = 0

    def _holds(self, values: Values) -> bool:
        chosen = dict(enumerate(evaluate_all(self.terms, values), self.start))
        return chosen.get(values[self.index.number]) == values[self.result.number]


@dataclass(eq=False, repr=False)
class LexLess(Constraint):
    """`first` comes before `second` in lexicographic order, or unless `strict` equals it."""

    kind = "lex"
    first: tuple[Var, ...]
    second: tuple[Var, ...]
    strict: bool

    def _holds(self, values: Values) -> bool:
        first, second = evaluate_all(self.first, values), evaluate_all(self.second, values)
        return first < second if self.strict else first <= second


@dataclass(eq=False, repr=False)
class DisjunctivePair(Constraint):
    """The first task ends before the second starts if `order` is 1, and the reverse if it is 0.

    The lengths are positive, so the tasks decide the order.
    """

    kind = "noOverlap"
    first: Var
    first_length: Var
    second: Var
    second_length: Var
    order: Var

    def expression(self) -> Call:
        before = Call("le", (Call("add", (self.first, self.first_length)), self.second))
        after = Call("le", (Call("add", (self.second, self.second_length)), self.first))
        return Call("if", (self.order, before, after))

    def _holds(self, values: Values) -> bool:
        return evaluate(self.expression(), values) != 0


@dataclass(eq=False, repr=False)
class OptionalPair(Constraint):
    """As `DisjunctivePair`, unless a length is 0. No length is negative.

    The tasks then leave the order open, so a model that must keep its count has none of these.
    """

    kind = "noOverlap"
    first: Var
    first_length: Var
    second: Var
    second_length: Var
    order: Var

    def _holds(self, values: Values) -> bool:
        x, x_length, y, y_length, order = evaluate_all(self.all_terms(), values)
        return not (x_length and y_length) or (x + x_length <= y if order else y + y_length <= x)


@dataclass(eq=False, repr=False)
class HalfReified(Constraint):
    """If the flag is 1, `source` holds on the terms. The flag is not among them.

    In `source`, variable i stands for `terms[i]`. `rewritten` is the flat model of `source` alone:
    its first variables are copies of the terms, and its auxiliaries are hidden from search.
    """

    kind = "reification"
    terms: tuple[Var, ...]
    flag: Var
    source: Constraint
    rewritten: Model

    def _holds(self, values: Values) -> bool:
        return not values[self.flag.number] or self.source.holds(evaluate_all(self.terms, values))

"""A whole problem: variables, constraints and an objective or none."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, product
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from tdsolve.errors import InputError, UnsupportedError
from tdsolve.model.bounds import MAX_VALUE, bounds_of, magnitude
from tdsolve.model.constraint import Constraint
from tdsolve.model.constraint_list import ConstraintList
from tdsolve.model.domain import Domain
from tdsolve.model.objective import Objective
from tdsolve.model.saturation import saturated
from tdsolve.model.terms import Call, Terms, Values, Var

if TYPE_CHECKING:
    from tdsolve.model.annotations import Annotations
    from tdsolve.model.weights import WeightTable

MAX_VARIABLES = 5_000_000
_MAX_SHOWN = 50  # variables in a message


def check_name(name: str) -> str:
    """Refuses a name for a variable or an array that XCSP3 could not hold."""
    if not isinstance(name, str) or not name.isidentifier():
        raise InputError(f"{name!r:.50} is no name: use a letter, then letters, digits or _")
    return name


def is_symbol(word: str) -> bool:
    """Whether XCSP3 can hold a symbolic value as it is. Real files have hyphens in theirs."""
    return (word[:1] + word[1:].replace("-", "_")).isidentifier()


def check_symbol(word: str) -> str:
    return word if is_symbol(word) else check_name(word)


def quoted(symbol: str) -> str:
    """A symbolic value as a JSON string, with escapes for what would not survive as it is."""
    import json
    from unicodedata import is_normalized

    return json.dumps(
        symbol, ensure_ascii=not (symbol.isprintable() and is_normalized("NFC", symbol))
    )


def readable(value: int | str) -> str:
    """A value as one item of a line for people. A symbol that could be misread is in quotes."""
    if isinstance(value, str) and (
        value in ("", "*", ".") or " " in value or '"' in value or not value.isprintable()
    ):
        return quoted(value)
    return str(value)


def count_cells(shape: tuple[int, ...], declared: int) -> int:
    """The size of a new array, which must fit beside the variables declared so far."""
    if min(shape, default=1) < 1:
        raise InputError("each dimension of an array needs a size of at least 1")
    if declared + prod(shape) > MAX_VARIABLES:
        raise InputError(f"there are more variables than the limit of {MAX_VARIABLES:,}")
    return prod(shape)


class Array(NamedTuple):
    """A declared array. Its cells are variable numbers in row-major order, with -1 for a hole."""

    name: str
    shape: tuple[int, ...]
    cells: list[int]

    def cell_names(self) -> Iterator[str]:
        indexes = [[f"[{i}]" for i in range(size)] for size in self.shape]
        return map("".join, product([self.name], *indexes))


class _ConstraintsField:
    """A model's field of constraints. It takes any iterable of them, and holds a ConstraintList."""

    def __get__(self, model: Model | None, owner: type | None = None) -> ConstraintList:
        # With no model, `dataclass` is asking for the default.
        return cast(ConstraintList, () if model is None else model.__dict__["constraints"])

    def __set__(self, model: Model, constraints: Iterable[Constraint]) -> None:
        is_list = isinstance(constraints, ConstraintList)
        model.__dict__["constraints"] = constraints if is_list else ConstraintList(constraints)


@dataclass
class Model:
    """A constraint satisfaction or optimisation problem.

    Variables are numbered from 0. Variable `i` has `names[i]` and `domains[i]`.

    A symbolic variable's values are indexes into `symbols`, which all such variables share.
    A symbol is any text. `spellings` has the word that stood for it in a file, where that matters.

    Counts, marginals and samples weigh each solution by the product of its entries in `weights`.
    With a `projection`, they take the distinct assignments of those variables that are part of a
    solution. Neither changes what a solution is.
    """

    names: list[str] = field(default_factory=list)
    domains: list[Domain] = field(default_factory=list)
    constraints: _ConstraintsField = _ConstraintsField()
    objective: Objective | None = None
    arrays: list[Array] = field(default_factory=list)
    symbols: list[str] = field(default_factory=list)
    symbolic: set[int] = field(default_factory=set)
    # For copies of a `Problem`: a model has the variables of each prefix of its lineage.
    lineage: tuple[object, ...] = field(default=(), compare=False, repr=False)
    weights: list[WeightTable] = field(default_factory=list)
    projection: frozenset[int] | None = None
    annotations: Annotations | None = None
    spellings: dict[str, str] = field(default_factory=dict, compare=False, repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier release lacks the newer fields, and has a plain list."""
        Model.__init__(self, **state)

    def add_variable(self, name: str, domain: Domain) -> Var:
        if domain and (domain.low < -MAX_VALUE or domain.high > MAX_VALUE):
            raise InputError(f"the domain of {name} must stay within -2^61..2^61")
        if self.annotations and self.projection is not None:  # it hides only introduced variables
            self.projection |= {len(self.names)}
        self.names.append(name)
        self.domains.append(domain)
        return Var(len(self.names) - 1)

    def add(self, constraint: Constraint) -> None:
        """Adds a constraint from input, refusing one whose arithmetic could overflow."""
        try:
            self._check_overflow(constraint)
        except InputError:
            constraint = saturated(constraint, self.domains)
            self._check_overflow(constraint)
        self.constraints.append(constraint)

    def _check_overflow(self, constraint: Constraint) -> None:
        for term in constraint.arithmetic():
            if type(term) is Call or type(term) is int:
                bounds_of(term, self.domains)

    def set_objective(self, objective: Objective) -> None:
        objective.check_overflow(magnitude(bounds_of(objective.arithmetic(), self.domains)))
        self.objective = objective

    def add_objective(self, objective: Objective) -> None:
        """Adds an objective that ranks below those that the model has."""
        if self.objective is None:
            self.set_objective(objective)
        else:
            objective.check_overflow(magnitude(bounds_of(objective.arithmetic(), self.domains)))
            ranked_below = (*self.objective.tie_breakers, objective)
            self.objective = replace(self.objective, tie_breakers=ranked_below)

    def copy(self) -> Model:
        """A model that can be extended or narrowed without changing this one."""
        return replace(
            self,
            names=list(self.names),
            domains=list(self.domains),
            constraints=ConstraintList(self.constraints),
            arrays=list(self.arrays),
            symbols=list(self.symbols),
            symbolic=set(self.symbolic),
            weights=list(self.weights),
        )

    def with_domains(self, domains: Mapping[int, Domain]) -> Model:
        """This model, or if there are any domains, a copy in which those variables have them."""
        if not domains:
            return self
        narrowed = self.copy()
        for x, domain in domains.items():
            narrowed.domains[x] = domain
        return narrowed

    def scopes(self) -> list[list[int]]:
        """The hyperedges of the constraint graph."""
        scopes = self.constraints.scopes() + [list(table.scope) for table in self.weights]
        return scopes + self.objective.scopes() if self.objective else scopes

    def unconstrained(self) -> list[int]:
        """The variables in no constraint, and in neither the objective nor the weights."""
        in_objective = set(chain.from_iterable(self.objective.scopes())) if self.objective else ()
        degrees = self.constraints.degrees(len(self.names))
        for x in chain.from_iterable(table.scope for table in self.weights):
            degrees[x] += 1
        return [x for x, degree in enumerate(degrees) if not degree and x not in in_objective]

    def values_of(self, terms: Terms) -> tuple[int, ...]:
        """All that some integer variables and constants can be, in increasing order."""
        domains = set()
        for term in dict.fromkeys(terms):
            if type(term) is Var and term.number not in self.symbolic:
                domains.add(self.domains[term.number])
            elif type(term) is int:
                domains.add(Domain.of([term]))
            else:
                raise UnsupportedError("implicit values for expressions or symbols: list them")
        union = Domain(chain.from_iterable(domain.ranges for domain in domains))
        if union.size > MAX_VARIABLES:
            raise UnsupportedError(f"more than {MAX_VARIABLES:,} implicit values: list them")
        return tuple(union)

    def shown(self, number: int, value: int) -> int | str:
        """A variable's value as users write it."""
        return self.symbols[value] if number in self.symbolic else value

    def violation(self, values: Values) -> str | None:
        """Says why a full assignment is no solution, or returns None if it is one."""
        for name, domain, value in zip(self.names, self.domains, values, strict=True):
            if value not in domain:
                return f"{name} = {value} is outside its domain"
        if constraint := self.constraints.first_violated(values):
            return f"{constraint.label()} is violated by {self._show(constraint.scope(), values)}"
        for objective in self.objective.ranked() if self.objective else ():
            if function := objective.forbidding(values):
                return f"a cost function forbids {self._show(function.scope, values)}"
            try:
                value = objective.value(values)
            except ZeroDivisionError:
                return "the objective divides by zero"
            if objective.limit is not None and not objective.is_within_limit(value):
                side = "above" if objective.maximize else "below"
                cost, limit = objective.text(value), objective.text(objective.limit)
                return f"the cost {cost} is not {side} the bound {limit}"
        return None

    def _show(self, scope: Sequence[int], values: Values) -> str:
        parts = [
            f"{self.names[i]} = {readable(self.shown(i, values[i]))}" for i in scope[:_MAX_SHOWN]
        ]
        if len(scope) > _MAX_SHOWN:
            parts.append(f"and {len(scope) - _MAX_SHOWN} more")
        return ", ".join(parts) or "its constants"

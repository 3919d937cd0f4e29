"""Collects the columns and rows of a relaxation, and ties the indicators to their variables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.model.domain import Domain
from tdsolve.relaxation.forms import (
    CONSTANT,
    UNIT,
    Form,
    ProgramColumn,
    ProgramRow,
    RowUse,
    constant,
    minus,
    negation,
    plain_sum,
    weighted_sum,
)


class Linearizer:
    """Gives the functions in `rows` a form for the value of a variable, or for a test on it.

    Columns are made on first use. A variable that is a function of one other variable can be a
    *view*: its tests become tests on that one, so it needs no indicators and no rows.
    """

    def __init__(self, domains: Sequence[Domain], deadline: Deadline) -> None:
        self.domains, self.deadline = domains, deadline
        self.columns: list[ProgramColumn] = []
        self.rows: list[ProgramRow] = []
        # Columns that equal a form. No such form reads a column that is itself defined.
        self.definitions: dict[int, Form] = {}
        # For each circuit: its successors, its first vertex, and the form of each arc.
        self.circuits: list[tuple[list[int], int, dict[tuple[int, int], Form]]] = []
        self.table_degree: Counter[int] = Counter()  # how many tables read each variable
        self.cache: dict[Any, Any] = {}
        self.size = self._work = 0  # so far; the size is in nonzeros
        self.table_sizes: list[int] = []  # of the tables that may get a column for each tuple
        self.tuples_left = parameters.LP_MAX_TUPLES
        self._views: dict[int, tuple[int, dict[int, Domain]]] = {}
        self._view_height: Counter[int] = Counter()  # the longest chain of views on a variable
        self._value_columns: dict[int, int] = {}
        self._indicators: dict[int, dict[int, int]] = {}
        self._memberships: dict[tuple[int, Domain], Form] = {}

    def has_room(self, nonzeros: int) -> bool:
        is_early = self._work * parameters.SECONDS_PER_WORK < parameters.LP_MAX_WRITING_EFFORT
        return is_early and self.size + nonzeros <= parameters.LP_MAX_NONZEROS

    def spend(self, work: int) -> None:
        self._work += work
        self.deadline.spend(work)

    def at_most(self, left: Form, right: Form, lazy: bool = False) -> None:
        self._add(minus(left, right), False, RowUse.LAZY if lazy else RowUse.FIRST)

    def equal(self, left: Form, right: Form) -> None:
        self._add(minus(left, right), True, RowUse.FIRST)

    def _add(self, form: Form, is_equation: bool, use: RowUse) -> None:
        self.size += len(form)
        self.spend(1000 + 120 * len(form))
        self.rows.append(ProgramRow(form, is_equation, use))

    def implies_at_most(self, truth: Form, form: Form, highest: int) -> None:
        """`form <= 0` where the 0/1 form is 1. The form never exceeds `highest`."""
        if highest > 0 and truth:
            excess = weighted_sum([(1, form), (-highest, negation(truth))])
            self._add(excess, False, RowUse.BIG_M if highest > 1 else RowUse.LAZY)

    def auxiliary(self, span: int = 1) -> Form:
        return {self._new_column(ProgramColumn(-1, 0, span)): 1}

    def _new_column(self, column: ProgramColumn) -> int:
        self.columns.append(column)
        return len(self.columns) - 1

    def add_view(self, y: int, x: int, parts: dict[int, Domain]) -> bool:
        """Notes that y is w wherever x is in `parts[w]`, unless that would close a cycle.

        The parts are disjoint, and hold every value that x has in a solution.
        """
        chain = [x]
        while chain[-1] in self._views:
            chain.append(self._views[chain[-1]][0])
        is_deep = len(chain) + self._view_height[y] > parameters.LP_MAX_VIEW_DEPTH
        if y in self._views or y in chain or is_deep:
            return False
        for height, source in enumerate(chain, self._view_height[y] + 1):
            self._view_height[source] = max(self._view_height[source], height)
        self._views[y] = x, parts
        return True

    def has_indicators(self, x: int) -> bool:
        return x in self._indicators or x in self._views or self.domains[x].size <= 2

    def value(self, x: int) -> Form:
        domain = self.domains[x]
        if domain.size == 1:
            return constant(domain.low)
        if domain.size == 2:
            high = self.equals(x, domain.high)
            return weighted_sum([(domain.high - domain.low, high), (domain.low, UNIT)])
        if x not in self._value_columns:
            column = self._new_column(ProgramColumn(x, domain.low, domain.high - domain.low))
            self._value_columns[x] = column
            if x in self._views:
                self.definitions[column] = minus(self._view_value(x), constant(domain.low))
        return {self._value_columns[x]: 1, CONSTANT: domain.low}

    def _view_value(self, y: int) -> Form:
        x, parts = self._views[y]
        usual = max(parts, key=lambda value: parts[value].size)
        others = [(w - usual, self.member(x, part)) for w, part in parts.items() if w != usual]
        return weighted_sum([(usual, UNIT), *others])

    def equals(self, x: int, value: int) -> Form:
        """1 if x has that value, and else 0."""
        domain = self.domains[x]
        if value not in domain:
            return {}
        if domain.size == 1:
            return UNIT
        if x in self._views:
            source, parts = self._views[x]
            return self.member(source, parts[value]) if value in parts else {}
        if domain.size == 2 and value == domain.low:
            return negation(self.equals(x, domain.high))
        columns = self._indicators.setdefault(x, {})
        if value not in columns:
            is_shifted = domain.high - domain.low == 1  # then the variable is its own indicator
            column = ProgramColumn(x, value - is_shifted, 1, not is_shifted)
            columns[value] = self._new_column(column)
        return {columns[value]: 1}

    def member(self, x: int, values: Domain) -> Form:
        """1 if x has one of these values, and else 0."""
        form = self._memberships.get((x, values))
        if form is None:
            self.spend(1500)
            form = self._memberships[x, values] = self._new_membership(x, values)
        return form

    def _new_membership(self, x: int, values: Domain) -> Form:
        inside, outside = self.domains[x] & values, self.domains[x] - values
        if not (inside and outside):
            return UNIT if inside else {}
        if x in self._views:
            source, parts = self._views[x]
            ranges = [r for value, part in parts.items() if value in inside for r in part.ranges]
            return self.member(source, Domain(ranges))
        if (outside.size, outside.low) < (inside.size, inside.low):
            return negation(self.member(x, outside))
        is_encoded = 2 * len(self._indicators.get(x, ())) > self.domains[x].size
        if is_encoded or inside.size <= parameters.LP_MAX_MEMBERS:
            return plain_sum([self.equals(x, value) for value in inside])
        truth = self.auxiliary()
        self.bound_by_cases(x, [(truth, inside), (negation(truth), outside)])
        return truth

    def bound_by_cases(
        self, x: int, cases: list[tuple[Form, Domain]], use: RowUse = RowUse.FIRST
    ) -> None:
        """Exactly one of the 0/1 forms is 1, and x then lies in its domain."""
        low = weighted_sum([(domain.low, truth) for truth, domain in cases])
        high = weighted_sum([(domain.high, truth) for truth, domain in cases])
        if low == high:
            self.equal(self.value(x), low)
        else:
            self._add(minus(low, self.value(x)), False, use)
            self._add(minus(self.value(x), high), False, use)

    def link_indicators(self) -> None:
        """The last step: a variable has one value, which its indicators and its column agree on."""
        for x, columns in self._indicators.items():
            domain = self.domains[x]
            if domain.size == 2:
                continue
            rest, any_listed = domain - Domain.of(columns), dict.fromkeys(columns.values(), 1)
            if rest:
                self.at_most(any_listed, UNIT)
            else:
                self.equal(any_listed, UNIT)
            if x not in self._value_columns:
                continue
            cases = [({c: 1}, Domain.between(value, value)) for value, c in columns.items()]
            if rest:
                cases.append((negation(any_listed), rest))
            if rest.size > 1:
                self.bound_by_cases(x, cases)
            else:
                shifted = weighted_sum([(part.low - domain.low, truth) for truth, part in cases])
                self.definitions[self._value_columns[x]] = shifted

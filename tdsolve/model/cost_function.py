"""Cost functions: the terms of a sum that are given by a table on a few variables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import prod
from typing import NamedTuple

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.model.constraints.generic import Table
from tdsolve.model.cost_table import FORBIDDEN, CostTable
from tdsolve.model.domain import Domain
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Call, Term, Terms, Values, Var


class CostFunction(NamedTuple):
    """A table of costs on one or more distinct variables. Many functions may share one table."""

    scope: tuple[int, ...]
    table: CostTable

    @staticmethod
    def on(variables: Sequence[int], table: CostTable) -> CostFunction:
        """The function of a table on variables that may repeat."""
        scope = tuple(dict.fromkeys(variables))
        if len(scope) == len(variables):
            return CostFunction(scope, table)
        rows = []
        for row, cost in table.rows():
            values = dict(zip(variables, row, strict=True))
            if tuple(map(values.__getitem__, variables)) == row:
                rows.append((tuple(values.values()), cost))
        return CostFunction(scope, CostTable.of(len(scope), rows, table.default))

    def cost(self, values: Values) -> int:
        return self.table.cost_on(self.scope, values)


def total_cost(functions: Iterable[CostFunction], values: Values, start: int = 0) -> int:
    """The sum of `start` and their costs on a full assignment, or FORBIDDEN."""
    costs = [table.cost_on(scope, values) for scope, table in functions]
    return FORBIDDEN if FORBIDDEN in costs else sum(costs, start)


def cost_bounds(functions: Sequence[CostFunction]) -> tuple[int, int]:
    """An interval that holds their sum, wherever none forbids the assignment."""
    return sum([f.table.low for f in functions]), sum([f.table.high for f in functions])


def scaled(functions: Sequence[CostFunction], factor: int) -> tuple[CostFunction, ...]:
    """The functions times a factor. Those that shared a table still do."""
    if factor == 1:
        return tuple(functions)
    tables = {table: table.scaled(factor) for table in {f.table for f in functions}}
    return tuple([CostFunction(scope, tables[table]) for scope, table in functions])


def forbidding_beyond_limit(objective: Objective, deadline: Deadline) -> Objective:
    """An objective of functions and a constant, in which a cost that passes the limit is FORBIDDEN.

    That is so if the best costs of the other functions cannot make up for it.
    """
    [constant], functions = objective.terms, objective.functions
    assert isinstance(constant, int)
    best = constant + cost_bounds(functions)[objective.maximize]
    tables = {function.table: function.table for function in functions}
    for table in tables:
        own, worst = (table.high, table.low) if objective.maximize else (table.low, table.high)

        def capped(cost: int, others: int = best - own) -> int:
            return cost if objective.is_within_limit(others + cost) else FORBIDDEN

        if capped(worst) == FORBIDDEN:
            tables[table] = table.with_costs(capped, deadline)
    return replace(objective, functions=tuple([CostFunction(s, tables[t]) for s, t in functions]))


# Cost functions as constraints and expressions


def hard_part(table: CostTable) -> tuple[Table, bool] | None:
    """What it forbids, as tuples and whether they are supports. None if it forbids nothing."""
    if not table.forbids:
        return None
    supports = table.default == FORBIDDEN
    rows = [row for row, cost in table.rows() if supports or cost == FORBIDDEN]
    return Table.of(table.arity, rows), supports


def with_cost_column(
    function: CostFunction, domains: Sequence[Domain], deadline: Deadline
) -> tuple[Table | None, Domain]:
    """The allowed tuples with their costs, unless they are too many, and the set of the costs."""
    table, own = function.table, [domains[x] for x in function.scope]
    sizes = [domain.size for domain in own]
    needed = sum(sizes) if table.default == FORBIDDEN else max(prod(sizes), *sizes)
    if needed > max(parameters.COST_TABLE_MAX_EXPANDED, 4 * table.size):
        return None, Domain.of({table.default, *table.costs()} - {FORBIDDEN})
    listed = Table(table.arity + 1, bytes(table.allowed(own, deadline)), False)
    return listed, Domain.of(listed.column(table.arity))


def with_expressions(objective: Objective) -> Objective:
    """The same sum with a term for each function, which is undefined where that forbids."""
    terms = [as_expression(t, tuple(map(Var, s)), partial=True) for s, t in objective.functions]
    coeffs = (*objective.coeffs, *[1] * len(terms))
    return replace(objective, terms=(*objective.terms, *terms), coeffs=coeffs, functions=())


def as_expression(
    table: CostTable,
    terms: Terms,
    shown: Callable[[int, int], Term] = lambda column, value: value,
    partial: bool = False,
) -> Term:
    """The table's cost on the terms, with a test for each row. `shown` writes a value.

    Where the table forbids, it is just some cost, or if `partial` it is undefined, as 0 / 0 is.
    """

    def matches(row: tuple[int, ...]) -> Term:
        tests = [Call("eq", (terms[i], shown(i, value))) for i, value in enumerate(row)]
        return Call("and", tuple(tests)) if len(tests) > 1 else tests[0]

    tuples_at: dict[int, list[Term]] = {}
    for row, cost in table.rows():
        tuples_at.setdefault(cost, []).append(matches(row))
    base = table.low if table.default == FORBIDDEN else table.default
    above: list[Term] = [0]
    below: list[Term] = [0]
    for cost, tests in tuples_at.items():
        if cost not in (FORBIDDEN, base):
            change = Call("mul", (Call("or", tuple(tests)), abs(cost - base)))
            (above if cost > base else below).append(change)
    value = Call("sub", (Call("add", (base, Call("max", tuple(above)))), Call("max", tuple(below))))
    if not (partial and table.forbids):
        return value
    undefined = Call("div", (0, 0))
    if table.default == FORBIDDEN:
        listed = [test for tests in tuples_at.values() for test in tests]
        return Call("if", (Call("or", (0, *listed)), value, undefined))
    return Call("if", (Call("or", tuple(tuples_at[FORBIDDEN])), undefined, value))

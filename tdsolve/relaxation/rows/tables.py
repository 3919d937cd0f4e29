"""Rows for tables and automata."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from functools import cached_property
from itertools import accumulate, combinations, product
from math import inf, prod

import numpy as np

from tdsolve import parameters
from tdsolve.model.constraints.generic import STAR, Extension, Regular
from tdsolve.model.domain import Domain
from tdsolve.model.flat import numbers_in
from tdsolve.relaxation.forms import UNIT, Form, RowUse, constant, negation, plain_sum, weighted_sum
from tdsolve.relaxation.linearizer import Linearizer
from tdsolve.relaxation.rows.binary_tables import PairRelation, Point


class OpenTable:
    """A table without its fixed variables and the tuples that the domains rule out."""

    def __init__(
        self, constraint: Extension, domains: list[Domain], spend: Callable[[int], None]
    ) -> None:
        self._spend = spend
        self.positions = [i for i, domain in enumerate(domains) if domain.size > 1]
        self.domains = [domains[i] for i in self.positions]
        self.supports = constraint.supports
        kept = [
            tuple([row[i] for i in self.positions])
            for row in constraint.table
            if all(v == STAR or v in domain for v, domain in zip(row, domains, strict=True))
        ]
        self.tuples = list(dict.fromkeys(kept))
        self.is_starred = any(STAR in row for row in self.tuples)
        self._volume = prod(domain.size for domain in self.domains)

    def _allowed(self) -> set[Point]:
        """The solutions. With stars or conflicts, it may list the product of the domains."""
        listed: set[Point] = set()
        for row in self.tuples:
            pairs = zip(row, self.domains, strict=True)
            listed.update(product(*[domain if v == STAR else (v,) for v, domain in pairs]))
        return listed if self.supports else set(product(*self.domains)) - listed

    @cached_property
    def pairs(self) -> PairRelation | None:
        is_listed = self.supports and not self.is_starred
        if len(self.domains) != 2 or not (is_listed or self._volume <= parameters.LP_MAX_TUPLES):
            return None
        self._spend(20_000 + 500 * (len(self.tuples) if is_listed else self._volume))
        allowed = self._allowed()
        return PairRelation(allowed, self.domains) if allowed else None

    @cached_property
    def nogoods(self) -> list[dict[int, int]] | None:
        """The minimal forbidden partial assignments of a few two-valued variables, if few."""
        arity = len(self.domains)
        if arity > parameters.LP_MAX_CLAUSAL_ARITY or self._volume > 2**arity:
            return None
        self._spend(600 * 3**arity)
        allowed, found = self._allowed(), list[dict[int, int]]()
        for length in range(1, arity + 1):
            for positions in combinations(range(arity), length):
                seen = {tuple([row[i] for i in positions]) for row in allowed}
                for values in product(*[self.domains[i] for i in positions]):
                    if values not in seen:
                        nogood = dict(zip(positions, values, strict=True))
                        if not any(shorter.items() <= nogood.items() for shorter in found):
                            found.append(nogood)
        return found if len(found) <= 3 * arity else None

    @cached_property
    def equation(self) -> list[int] | None:
        """Coefficients, and then a constant, that give the last variable from the others."""
        if self.is_starred or len(self.tuples) <= len(self.domains):
            return None
        self._spend(30_000 + 300 * len(self.tuples))
        points = np.array(self.tuples[:: 1 + len(self.tuples) // 500], dtype=float)
        last, points[:, -1] = points[:, -1].copy(), 1
        guess = [round(c) for c in np.linalg.lstsq(points, last)[0].tolist()]
        for row in self.tuples:
            if sum(c * v for c, v in zip(guess, (*row[:-1], 1), strict=True)) != row[-1]:
                return None
        return guess


def _opened(lp: Linearizer, constraint: Extension) -> tuple[OpenTable | None, list[int]]:
    """The open table, unless it is too long to read, and its variables."""
    scope, table = numbers_in(constraint.terms), constraint.table
    domains = [lp.domains[x] for x in scope]
    key = table, constraint.supports, *domains
    if key not in lp.cache:
        cells = len(table) * table.arity
        lp.cache["cells"] = lp.cache.get("cells", 0) + cells
        if lp.cache["cells"] > parameters.LP_MAX_NONZEROS or not lp.has_room(0):
            lp.cache["cells"] -= cells
            return None, []
        lp.spend(10_000 + 300 * cells)
        lp.cache[key] = OpenTable(constraint, domains, lp.spend)
    return lp.cache[key], [scope[i] for i in lp.cache[key].positions]


def table_as_view(lp: Linearizer, constraint: Extension) -> bool:
    table, scope = _opened(lp, constraint)
    if table and table.pairs and table.pairs.as_view(lp, scope):
        return True
    lp.table_degree.update(scope)
    if table and table.supports and len(scope) > 2 and not table.equation:
        lp.table_sizes.append(len(table.tuples))
    return False


def relax_extension(lp: Linearizer, constraint: Extension) -> None:
    table, scope = _opened(lp, constraint)
    if table is None or not scope:
        return
    if table.pairs:
        table.pairs.relax(lp, *scope)
    elif table.nogoods is not None:
        _forbid(lp, scope, table.nogoods)
    elif not table.supports:
        if len(table.tuples) <= parameters.LP_MAX_CONFLICTS:
            _forbid(lp, scope, [dict(enumerate(row)) for row in table.tuples])
    elif table.equation:
        forms = [*map(lp.value, scope[:-1]), UNIT]
        lp.equal(weighted_sum(zip(table.equation, forms, strict=True)), lp.value(scope[-1]))
    elif _is_among_smallest(lp, table) and _has_room_for_choices(lp, len(table.tuples), len(scope)):
        _choose_a_tuple(lp, scope, table.tuples)
    elif not table.is_starred:
        lp.spend(500 * sum(domain.size for domain in table.domains[:-1]))
        _bound_last_variable(lp, scope, table)


def _forbid(lp: Linearizer, scope: list[int], nogoods: list[dict[int, int]]) -> None:
    for nogood in nogoods:
        differences = [negation(lp.equals(scope[i], v)) for i, v in nogood.items() if v != STAR]
        lp.at_most(UNIT, plain_sum(differences), lazy=True)


def _is_among_smallest(lp: Linearizer, table: OpenTable) -> bool:
    """Whether the tables of about its size all fit. A few out of many alike would bound nothing."""
    if "too many tuples" not in lp.cache:
        sizes = sorted(lp.table_sizes)
        fitting = bisect_right(list(accumulate(sizes)), parameters.LP_MAX_TUPLES)
        lp.cache["too many tuples"] = sizes[fitting] / 2 if fitting < len(sizes) else inf
    return bool(len(table.tuples) < lp.cache["too many tuples"])


def _has_room_for_choices(lp: Linearizer, count: int, nonzeros_each: int) -> bool:
    if count > lp.tuples_left or not lp.has_room(count * nonzeros_each):
        return False
    lp.tuples_left -= count
    return True


def _choose_a_tuple(lp: Linearizer, scope: list[int], tuples: list[Point]) -> None:
    """A 0/1 column for each tuple, which gives the convex hull of the table."""
    choices = [lp.auxiliary() for _ in tuples]
    lp.equal(plain_sum(choices), UNIT)
    for position, x in enumerate(scope):
        domain = lp.domains[x]
        by_value: dict[int, list[Form]] = {}
        for row, choice in zip(tuples, choices, strict=True):
            by_value.setdefault(row[position], []).append(choice)
        is_shared = lp.table_degree[x] > 1 and domain.size <= parameters.LP_MAX_SHARED_VALUES
        if domain.size <= len(tuples) and (is_shared or lp.has_indicators(x)):
            _match_indicators(lp, x, by_value)
        else:
            cases = [
                (plain_sum(forms), domain if value == STAR else Domain.between(value, value))
                for value, forms in by_value.items()
            ]
            lp.bound_by_cases(x, cases)


def _match_indicators(lp: Linearizer, x: int, by_value: dict[int, list[Form]]) -> None:
    """One of the 0/1 forms is 1, and x has the value that it is listed under."""
    if STAR in by_value:
        for value, forms in by_value.items():
            if value != STAR:
                lp.at_most(plain_sum(forms), lp.equals(x, value), lazy=True)
        return
    domain = lp.domains[x]
    for value in [domain.high] if domain.size == 2 else domain:
        lp.equal(plain_sum(by_value.get(value, ())), lp.equals(x, value))


def _bound_last_variable(lp: Linearizer, scope: list[int], table: OpenTable) -> None:
    """Each value of another variable bounds the last one, which is often a cost."""
    for position, x in enumerate(scope[:-1]):
        if lp.has_indicators(x):
            if (table, position) not in lp.cache:
                images: dict[int, list[int]] = {}
                for row in table.tuples:
                    images.setdefault(row[position], []).append(row[-1])
                ranges = {v: Domain.between(min(w), max(w)) for v, w in images.items()}
                lp.cache[table, position] = ranges
            cases = [(lp.equals(x, v), image) for v, image in lp.cache[table, position].items()]
            lp.bound_by_cases(scope[-1], cases, RowUse.BIG_M)


def relax_regular(lp: Linearizer, constraint: Regular) -> None:
    """A flow of one unit through the unrolled automaton (Côté, Gendron and Rousseau, 2007)."""
    scope, transitions = numbers_in(constraint.terms), constraint.transitions
    if len(scope) * len(transitions) > parameters.LP_MAX_NONZEROS:
        return
    lp.spend(40 * len(scope) * len(transitions))
    layers, states = [], {constraint.start}
    for x in scope:
        layers.append([t for t in transitions if t[0] in states and t[1] in lp.domains[x]])
        states = {target for _, _, target in layers[-1]}
    states = set(constraint.finals)
    for layer in reversed(layers):
        layer[:] = [move for move in layer if move[2] in states]
        states = {source for source, _, _ in layer}
    if not _has_room_for_choices(lp, sum(map(len, layers)), 3):
        return
    entering: dict[str, list[Form]] = {constraint.start: [constant(1)]}
    for x, layer in zip(scope, layers, strict=True):
        leaving: dict[str, list[Form]] = {}
        following: dict[str, list[Form]] = {}
        by_value: dict[int, list[Form]] = {}
        for source, value, target in layer:
            flow = lp.auxiliary()
            leaving.setdefault(source, []).append(flow)
            following.setdefault(target, []).append(flow)
            by_value.setdefault(value, []).append(flow)
        for state, flows in entering.items():
            lp.equal(plain_sum(flows), plain_sum(leaving.get(state, ())))
        _match_indicators(lp, x, by_value)
        entering = following

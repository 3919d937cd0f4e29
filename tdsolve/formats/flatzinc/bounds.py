"""Bounds for the variables that a file declares as `var int`."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from math import inf
from typing import Any, TypeAlias

from tdsolve._native.deadline import Deadline
from tdsolve.errors import InputError
from tdsolve.model.bounds import MAX_VALUE, bounds_of
from tdsolve.model.constraint import Condition, Constraint
from tdsolve.model.constraints.generic import Extension, Intension
from tdsolve.model.domain import Domain
from tdsolve.model.flat import FlatClause, Linear
from tdsolve.model.terms import Call, Term, Var

ASSUMED = 2**30  # so that the product of two such variables still fits
_MAX_NARROWINGS = 8  # of one variable that are passed on, since bounds may converge slowly

Bound: TypeAlias = int | float  # the only floats are infinite
Deductions: TypeAlias = Iterator[tuple[Any, Bound, Bound]]  # a term lies within these bounds


class BoundsInference:
    """Propagates bounds, which may be infinite, to the variables that have no domain."""

    def __init__(self, domains: list[Any], deadline: Deadline) -> None:
        """A domain is None where it is to be found."""
        self._domains, self._deadline = domains, deadline
        self._open: dict[int, tuple[Bound, Bound]] = {
            x: (-inf, inf) for x, domain in enumerate(domains) if domain is None
        }

    def run(self, constraints: list[Constraint]) -> list[int]:
        """Fills in the domains. Returns the variables for which it had to assume a bound."""
        uses: dict[int, list[Constraint]] = {x: [] for x in self._open}
        for constraint in constraints:
            for x in uses.keys() & constraint.scope():
                uses[x].append(constraint)
        narrowings = dict.fromkeys(self._open, 0)
        queue, queued = deque(constraints), set(constraints)
        while queue:
            constraint = queue.popleft()
            queued.remove(constraint)
            self._deadline.spend(1000 + 200 * len(constraint.scope()))
            for term, low, high in list(self._deductions(constraint)):
                if not isinstance(term, Var) or term.number not in self._open:
                    continue
                x = term.number
                old = self._open[x]
                # A bound past 64 bits is of no more use than none.
                new = self._open[x] = (
                    max(old[0], min(low, MAX_VALUE)) if low >= -MAX_VALUE else old[0],
                    min(old[1], max(high, -MAX_VALUE)) if high <= MAX_VALUE else old[1],
                )
                is_first = (old[0] == -inf < new[0]) or (old[1] == inf > new[1])
                narrowings[x] += new != old
                if is_first or (new != old and narrowings[x] <= _MAX_NARROWINGS):
                    queue.extend([other for other in uses[x] if other not in queued])
                    queued.update(uses[x])
        return self._close()

    def _close(self) -> list[int]:
        assumed = [x for x, (low, high) in self._open.items() if low == -inf or high == inf]
        for x, (low, high) in self._open.items():
            if low == -inf:
                low = max(min(high, 0) - ASSUMED, -MAX_VALUE)
            if high == inf:
                high = min(max(low, 0) + ASSUMED, MAX_VALUE)
            self._domains[x] = Domain.between(int(low), int(high))
        return assumed

    def _bounds(self, term: Term) -> tuple[Bound, Bound]:
        if isinstance(term, Var) and term.number in self._open:
            return self._open[term.number]
        return bounds_of(term, self._domains)

    def _deductions(self, constraint: Constraint) -> Deductions:
        if isinstance(constraint, Linear):
            if constraint.flag is None and constraint.op != "ne":
                yield from self._at_most(constraint, 1)
                yield from self._at_most(constraint, -1) if constraint.op == "eq" else ()
        elif isinstance(constraint, FlatClause):
            if constraint.flag is None and len(constraint.terms) == 1:
                low, high = _ends(constraint.members[0])
                yield constraint.terms[0], _or_infinite(low), _or_infinite(high)
        elif isinstance(constraint, Intension):
            term = constraint.expression
            if isinstance(term, Call) and term.op == "eq" and isinstance(term.args[1], Call):
                yield from self._function(term.args[0], *term.args[1])
        elif isinstance(constraint, Extension):
            for position, term in enumerate(constraint.terms):
                column = constraint.table.column(position)
                yield term, min(column, default=1), max(column, default=0)
        else:
            yield from self._global(constraint)

    def _at_most(self, linear: Linear, sign: int) -> Deductions:
        """From `sign * sum <= sign * rhs`: each term leaves room for the least of the others."""
        terms = [(sign * c, var) for c, var in zip(linear.coeffs, linear.terms, strict=True)]
        least = [c * self._bounds(var)[c < 0] for c, var in terms]
        finite = [value for value in least if value != -inf]
        slack, infinite = sign * linear.rhs - sum(finite), len(least) - len(finite)
        for (c, var), own in zip(terms, least, strict=True):
            if infinite == (own == -inf):
                limit = (slack if infinite else slack + own) // abs(c)
                yield (var, -inf, limit) if c > 0 else (var, -limit, inf)

    def _function(self, result: Term, op: str, arguments: tuple[Term, ...]) -> Deductions:
        lows, highs = zip(*map(self._bounds, arguments), strict=True)
        low, high = self._bounds(result)
        if op in ("min", "max"):
            pick = min if op == "min" else max
            yield result, pick(lows), pick(highs)
            for term in arguments:
                yield (term, low, inf) if op == "min" else (term, -inf, high)
        elif -inf not in lows and inf not in highs:
            boxes = [Domain.between(*ends) for ends in zip(lows, highs, strict=True)]
            try:
                yield result, *bounds_of(Call(op, tuple(map(Var, range(len(boxes))))), boxes)
            except InputError:  # it could pass 64 bits
                return
        elif op in ("div", "mod"):
            largest = max(-lows[op == "mod"], highs[op == "mod"])
            yield result, -largest, largest
        elif op == "abs":
            yield result, 0, inf
            yield arguments[0], -high, high
        elif op == "mul":
            if min(lows) >= 0 or arguments[0] == arguments[1]:
                yield result, 0, inf
            for term, other in (arguments[0], 1), (arguments[1], 0):
                if low > 0 or high < 0 or lows[other] > 0 or term == arguments[other]:
                    yield term, -max(-low, high), max(-low, high)

    def _global(self, constraint: Any) -> Deductions:
        kind = constraint.kind
        if kind in ("maximum", "minimum"):
            yield from self._function(constraint.condition.operand, kind[:3], constraint.terms)
        elif kind == "element":
            if hasattr(constraint, "rows"):
                rows = constraint.rows
                cells = [cell for row in rows for cell in row]
                yield _index(constraint.row, constraint.first_row, len(rows))
                yield _index(constraint.column, constraint.first_column, len(rows[0]))
            else:
                cells = constraint.terms
                yield _index(constraint.index, constraint.start, len(cells))
            lows, highs = zip(*map(self._bounds, cells), strict=True)
            yield constraint.condition.operand, min(lows), max(highs)
        elif kind in ("maximumArg", "minimumArg"):
            yield _index(constraint.condition.operand, constraint.start, len(constraint.terms))
        elif kind in ("count", "nValues"):
            yield from _within([constraint.condition], len(constraint.terms))
        elif kind == "cardinality":
            yield from _within(constraint.occurs, len(constraint.terms))
        elif kind == "binPacking" and not isinstance(constraint.loads, Condition):
            yield from _within(constraint.loads, sum(constraint.sizes))
        elif kind == "circuit":
            terms = constraint.terms
            yield from [_index(term, constraint.start, len(terms)) for term in terms]
        elif kind == "channel":
            first, second = constraint.first, constraint.second
            yield from [_index(term, constraint.second_start, len(second)) for term in first]
            yield from [_index(term, constraint.first_start, len(first)) for term in second]
        elif kind == "regular":
            low, high = _ends(Domain.of([arc.value for arc in constraint.transitions]))
            yield from [(term, low, high) for term in constraint.terms]


def _ends(values: Domain) -> tuple[int, int]:
    return (values.low, values.high) if values else (1, 0)


def _or_infinite(bound: int) -> Bound:
    return bound * inf if abs(bound) >= MAX_VALUE else bound


def _index(term: Term, start: int, count: int) -> tuple[Term, int, int]:
    return term, start, start + count - 1


def _within(conditions: list[Condition], most: int) -> Deductions:
    """Each of these conditions is on a number from 0 to `most`."""
    return ((operand, 0, most) for op, operand in conditions if op == "eq")

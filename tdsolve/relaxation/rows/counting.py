"""Rows for the constraints that count the uses of values, on indicator columns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import repeat

from tdsolve import parameters
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.comparison import AllDifferent
from tdsolve.model.constraints.connection import Channel, Circuit
from tdsolve.model.constraints.counting import Cardinality, Count, NValues
from tdsolve.model.constraints.packing import BinPacking
from tdsolve.model.domain import Domain
from tdsolve.model.flat import numbers_in
from tdsolve.model.terms import Call, Term
from tdsolve.relaxation.forms import UNIT, Form, constant, plain_sum, weighted_sum
from tdsolve.relaxation.linearizer import Linearizer


def _fits(lp: Linearizer, variables: Iterable[int]) -> bool:
    indicators = sum(lp.domains[x].size for x in variables)
    return indicators <= parameters.LP_MAX_INDICATORS and lp.has_room(2 * indicators)


def _total(lp: Linearizer, condition: Condition) -> Form:
    """The variable that a flat counting constraint is equal to."""
    return lp.value(numbers_in([condition.operand])[0])


def _integers(values: Iterable[Term]) -> list[int]:
    return [value for value in values if isinstance(value, int)]


def _uses(lp: Linearizer, terms: Iterable[tuple[int, int]]) -> dict[int, list[Form]]:
    """For each value, the indicators of the terms `variable + offset` that may take it."""
    uses: dict[int, list[Form]] = {}
    for x, offset in terms:
        for value in lp.domains[x]:
            uses.setdefault(value + offset, []).append(lp.equals(x, value))
    return uses


def _each_at_most_once(
    lp: Linearizer, terms: list[tuple[int, int]], excepted: Sequence[int] = ()
) -> None:
    uses = _uses(lp, terms)
    is_permutation = len(uses) == len(terms) and uses.keys().isdisjoint(excepted)
    for value, indicators in uses.items():
        if is_permutation:
            lp.equal(plain_sum(indicators), UNIT)
        elif value not in excepted:
            lp.at_most(plain_sum(indicators), UNIT, lazy=True)


def relax_all_different(lp: Linearizer, constraint: AllDifferent) -> None:
    """An assignment problem, or if that is too large, bounds on the sum of the terms."""
    terms = [
        (numbers_in(term.args[:1])[0], _integers(term.args)[0])
        if isinstance(term, Call)
        else (numbers_in([term])[0], 0)
        for term in constraint.terms
    ]
    if _fits(lp, [x for x, _ in terms]):
        _each_at_most_once(lp, terms, constraint.excepted)
    elif not constraint.excepted:
        count, spread = len(terms), len(terms) * (len(terms) - 1) // 2
        total = plain_sum([form for x, offset in terms for form in (lp.value(x), constant(offset))])
        low = min(lp.domains[x].low + offset for x, offset in terms)
        high = max(lp.domains[x].high + offset for x, offset in terms)
        lp.at_most(constant(count * low + spread), total)
        lp.at_most(total, constant(count * high - spread))


def relax_circuit(lp: Linearizer, constraint: Circuit) -> None:
    """An assignment problem. `cuts.subtours` adds the rest on demand."""
    successors, start = numbers_in(constraint.terms), constraint.start
    if _fits(lp, successors):
        _each_at_most_once(lp, [(x, 0) for x in successors])
        arcs = {
            (tail, head - start): lp.equals(x, head)
            for tail, x in enumerate(successors)
            for head in lp.domains[x]
        }
        lp.circuits.append((successors, start, arcs))


def relax_channel(lp: Linearizer, constraint: Channel) -> None:
    first, second = numbers_in(constraint.first), numbers_in(constraint.second)
    if not _fits(lp, first + second):
        return
    _each_at_most_once(lp, [(x, 0) for x in first])
    for i, x in enumerate(first, constraint.first_start):
        for j, y in enumerate(second, constraint.second_start):
            if len(first) == len(second):
                lp.equal(lp.equals(x, j), lp.equals(y, i))
            else:
                lp.at_most(lp.equals(x, j), lp.equals(y, i), lazy=True)


def relax_count(lp: Linearizer, constraint: Count) -> None:
    values = Domain.of(_integers(constraint.values))
    matches = [lp.member(x, values) for x in numbers_in(constraint.terms)]
    lp.equal(plain_sum(matches), _total(lp, constraint.condition))


def _loads(
    lp: Linearizer, variables: list[int], sizes: Iterable[int], loads: dict[int, Condition]
) -> None:
    if not lp.has_room(sum(min(lp.domains[x].size, len(loads)) for x in variables)):
        return
    items = list(zip(sizes, variables, strict=False))
    for value, load in loads.items():
        lp.spend(60 * len(items))
        lp.equal(weighted_sum([(size, lp.equals(x, value)) for size, x in items]), _total(lp, load))


def relax_cardinality(lp: Linearizer, constraint: Cardinality) -> None:
    counts = dict(zip(_integers(constraint.values), constraint.occurs, strict=True))
    _loads(lp, numbers_in(constraint.terms), repeat(1), counts)


def relax_bin_packing(lp: Linearizer, constraint: BinPacking) -> None:
    assert not isinstance(constraint.loads, Condition)
    loads = dict(enumerate(constraint.loads, constraint.start))
    _loads(lp, numbers_in(constraint.terms), constraint.sizes, loads)


def relax_n_values(lp: Linearizer, constraint: NValues) -> None:
    """An auxiliary column for each value says whether it is used."""
    variables, used = numbers_in(constraint.terms), []
    if not _fits(lp, variables):
        return
    for value, indicators in _uses(lp, [(x, 0) for x in variables]).items():
        if value not in constraint.excepted:
            used.append(lp.auxiliary())
            lp.at_most(used[-1], plain_sum(indicators), lazy=True)
            for indicator in indicators:
                lp.at_most(indicator, used[-1], lazy=True)
    lp.equal(plain_sum(used), _total(lp, constraint.condition))

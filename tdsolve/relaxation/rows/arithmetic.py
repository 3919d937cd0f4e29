"""Rows for linear constraints, products, absolute values, extrema and element."""

from __future__ import annotations

from tdsolve import parameters
from tdsolve.model.flat import FlatElement, Linear, Operation, numbers_in
from tdsolve.relaxation.forms import UNIT, Form, constant, minus, negation, plain_sum, weighted_sum
from tdsolve.relaxation.linearizer import Linearizer


def relax_linear(lp: Linearizer, constraint: Linear) -> None:
    """A flag gives big-M rows, with M from the bounds of the variables."""
    op, flag = constraint.op, constraint.flag
    truth = UNIT if flag is None else lp.equals(flag.number, 1)
    if op == "ne":
        op, truth = "eq", negation(truth)
    if op == "eq" and not truth:
        return
    terms = list(zip(constraint.coeffs, numbers_in(constraint.terms), strict=True))
    excess = weighted_sum([(-constraint.rhs, UNIT), *[(c, lp.value(x)) for c, x in terms]])
    if truth == UNIT:
        (lp.equal if op == "eq" else lp.at_most)(excess, {})
        return
    ends = [(c * lp.domains[x].low, c * lp.domains[x].high) for c, x in terms]
    lowest, highest = (sum(map(end, ends)) - constraint.rhs for end in (min, max))
    lp.implies_at_most(truth, excess, highest)
    if op == "eq":
        lp.implies_at_most(truth, minus({}, excess), -lowest)
    else:
        lp.implies_at_most(negation(truth), minus(UNIT, excess), 1 - lowest)


def relax_operation(lp: Linearizer, constraint: Operation) -> None:
    terms, result = numbers_in(constraint.terms), constraint.result.number
    if constraint.op in ("min", "max"):
        _extremum(lp, terms, result, 1 if constraint.op == "max" else -1)
    elif constraint.op == "abs":
        _absolute_value(lp, terms[0], result)
    elif constraint.op == "mul":
        _product(lp, terms[0], terms[1], result)
    elif lp.domains[terms[1]].low == lp.domains[terms[1]].high == 2:
        _product(lp, terms[0], terms[0], result)


def _extremum(lp: Linearizer, terms: list[int], result: int, sign: int) -> None:
    """A maximum is at least each term, and at most the greatest lower bound plus all the rises."""
    largest = weighted_sum([(sign, lp.value(result))])
    values = [weighted_sum([(sign, lp.value(x))]) for x in terms]
    ends = [sorted((sign * lp.domains[x].low, sign * lp.domains[x].high)) for x in terms]
    floor = max(low for low, _ in ends)
    rises = [constant(floor)]
    for value, (low, high) in zip(values, ends, strict=True):
        lp.at_most(value, largest, lazy=True)
        if high > floor:
            rises.append(minus(value, constant(low)))
    lp.at_most(largest, plain_sum(rises), lazy=True)


def _absolute_value(lp: Linearizer, x: int, result: int) -> None:
    low, high, value, size = lp.domains[x].low, lp.domains[x].high, lp.value(x), lp.value(result)
    lp.at_most(value, size)
    lp.at_most(minus({}, value), size)
    slope, width = abs(high) - abs(low), high - low
    chord = weighted_sum([(slope, value), (width * abs(low) - slope * low, UNIT)])
    lp.at_most(weighted_sum([(width, size)]), chord, lazy=True)


def _product(lp: Linearizer, x: int, y: int, result: int) -> None:
    """McCormick's rows, which are exact if a factor has two values. A square also gets tangents."""
    first, second = lp.domains[x], lp.domains[y]

    def expanded(a: int, b: int) -> Form:
        """(x - a) * (y - b)."""
        return weighted_sum(
            [(1, lp.value(result)), (-b, lp.value(x)), (-a, lp.value(y)), (a * b, UNIT)]
        )

    lp.at_most({}, expanded(first.low, second.low), lazy=True)
    lp.at_most({}, expanded(first.high, second.high), lazy=True)
    lp.at_most(expanded(first.low, second.high), {}, lazy=True)
    lp.at_most(expanded(first.high, second.low), {}, lazy=True)
    if x == y:
        step = 1 + (first.high - first.low) // parameters.LP_TANGENTS
        for a in range(first.low, first.high, step):
            lp.at_most({}, expanded(a, a + 1), lazy=True)  # no integer lies between the two


def relax_element(lp: Linearizer, constraint: FlatElement) -> None:
    """The result lies within the bounds of the chosen term, and big-M rows make the two equal."""
    index, result = constraint.index.number, constraint.result.number
    if not lp.has_room(10 * lp.domains[index].size):
        return
    terms = {i: constraint.terms[i - constraint.start].number for i in lp.domains[index]}
    lp.bound_by_cases(result, [(lp.equals(index, i), lp.domains[x]) for i, x in terms.items()])
    for i, x in terms.items():
        if lp.domains[x].size > 1:
            for a, b in ((result, x), (x, result)):
                gap = lp.domains[a].high - lp.domains[b].low
                lp.implies_at_most(lp.equals(index, i), minus(lp.value(a), lp.value(b)), gap)

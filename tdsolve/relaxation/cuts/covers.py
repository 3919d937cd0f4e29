"""Lifted cover cuts for rows that are knapsack constraints."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from tdsolve.relaxation.forms import CONSTANT, Form
from tdsolve.relaxation.program import IntegerProgram


def cover_cut(program: IntegerProgram, point: list[float], row: int, sign: int) -> Form | None:
    """Not all items of a set that weighs more than the capacity fit, as `form <= 0`.

    An item is a 0/1 column or its negation, and any other column is given its least weight. An
    item outside the cover counts for as many of the heaviest inside as it outweighs (Balas, 1975).
    """
    lower, upper = program.sides(row)
    capacity = upper if sign > 0 else -lower
    weight, taken, negated = {}, {}, set()
    terms = program.terms(row)
    program.deadline.spend(1000 + 150 * len(terms))
    for column, coefficient in terms.items():
        low, high = program.root_bounds(column)
        coefficient *= sign
        capacity -= coefficient * (low if coefficient > 0 else high)
        if (low, high) == (0, 1):
            weight[column] = abs(coefficient)
            taken[column] = point[column] if coefficient > 0 else 1 - point[column]
            if coefficient < 0:
                negated.add(column)
    cover, load = [], 0
    for column in sorted(
        weight, key=lambda item: ((1 - taken[item]) / weight[item], -weight[item])
    ):
        if load <= capacity:
            cover.append(column)
            load += weight[column]
    if not 0 <= capacity < load:
        return None
    for column in sorted(cover, key=lambda item: (taken[item], weight[item])):
        if load - weight[column] > capacity:
            cover.remove(column)
            load -= weight[column]
    heaviest = list(accumulate(sorted(map(weight.__getitem__, cover), reverse=True)))
    counts = {column: bisect_right(heaviest, weight[column]) for column in weight}
    counts.update(dict.fromkeys(cover, 1))
    if sum(count * taken[column] for column, count in counts.items()) < len(cover) - 0.99:
        return None
    form = {column: -n if column in negated else n for column, n in counts.items() if n}
    form[CONSTANT] = sum(counts[column] for column in negated) - len(cover) + 1
    return form

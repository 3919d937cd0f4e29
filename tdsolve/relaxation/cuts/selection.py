"""One round of general cuts: it gathers them, and keeps the deep ones that are not parallel."""

from __future__ import annotations

from collections.abc import Iterator
from math import hypot

from tdsolve import parameters
from tdsolve.relaxation.cuts.covers import cover_cut
from tdsolve.relaxation.cuts.rounding import RoundingSeparator
from tdsolve.relaxation.forms import CONSTANT, Form
from tdsolve.relaxation.program import IntegerProgram
from tdsolve.relaxation.simplex import Simplex


def general_cuts(program: IntegerProgram, simplex: Simplex) -> list[Form]:
    """The simplex must be at its optimum."""
    point, scored = program.values(), []
    longest = parameters.LP_CUT_LENGTH + parameters.LP_CUT_DENSITY * program.width
    for form in _candidates(program, simplex, point):
        if form and 1 < len(form) <= longest:
            program.deadline.spend(1000 + 60 * len(form))
            terms = {column: c for column, c in form.items() if column != CONSTANT}
            norm = hypot(*terms.values())
            depth = (form[CONSTANT] + sum([c * point[j] for j, c in terms.items()])) / norm
            scored.append((depth, {column: c / norm for column, c in terms.items()}, form))
    scored.sort(key=lambda item: -item[0])
    chosen: list[Form] = []
    normals: dict[int, list[tuple[int, float]]] = {}  # by column: a chosen cut, and its entry
    room = parameters.LP_CUT_NONZEROS_PER_ROUND
    for _, normal, form in scored:
        cosines = [0.0] * len(chosen)
        for column, entry in normal.items():
            others = normals.get(column, ())
            program.deadline.spend(20 + 10 * len(others))
            for cut, other in others:
                cosines[cut] += entry * other
        if max(cosines, default=0) < parameters.LP_MAX_CUT_COSINE:
            for column, entry in normal.items():
                normals.setdefault(column, []).append((len(chosen), entry))
            chosen.append(form)
            room -= len(form)
            if room <= 0 or len(chosen) == parameters.LP_CUTS_PER_ROUND:
                break
    return chosen


def _candidates(
    program: IntegerProgram, simplex: Simplex, point: list[float]
) -> Iterator[Form | None]:
    rounding = RoundingSeparator(program)
    program.deadline.spend(60 * program.width)
    for row, dual in zip(simplex.rows, simplex.duals, strict=True):
        lower, upper = program.sides(row)
        terms = program.terms(row)
        program.deadline.spend(300 + 20 * len(terms))
        is_tight = dual or program.activity(row) > upper - 1e-6
        if is_tight and max(map(abs, terms.values()), default=0) > 1:
            for sign in (1, -1) if lower == upper else (1,):
                yield rounding.from_row(row, sign)
                yield cover_cut(program, point, row, sign)
    basic = [(abs(point[j] % 1 - 0.5), i) for i, j in enumerate(simplex.basic_columns()) if j >= 0]
    for closeness, position in sorted(basic)[: parameters.LP_CUTS_PER_ROUND]:
        if closeness < 0.48:
            yield rounding.from_tableau(simplex.rows, simplex.tableau_weights(position))

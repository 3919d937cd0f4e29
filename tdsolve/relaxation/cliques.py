"""Merges the rows that exclude pairs of 0/1 columns into at-most-one rows on cliques."""

from __future__ import annotations

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.relaxation.forms import CONSTANT, ProgramColumn, ProgramRow, RowUse


def _literals(row: ProgramRow, columns: list[ProgramColumn]) -> list[int]:
    """The literals of an at-most-one row, or none. 2c is "column c is 1", and 2c + 1 is not."""
    literals, rest = [], row.form.get(CONSTANT, 0)
    for column, coefficient in row.form.items():
        if column != CONSTANT:
            if abs(coefficient) != 1 or columns[column].span != 1:
                return []
            literals.append(2 * column + (coefficient < 0))
            rest -= coefficient < 0
    return literals if rest == -1 else []


def with_cliques(
    rows: list[ProgramRow], columns: list[ProgramColumn], deadline: Deadline
) -> list[ProgramRow]:
    """Grows each excluded pair that no clique covers yet into a maximal clique, greedily."""
    kept, pairs, groups = [], [], []
    for row in rows:
        deadline.spend(200)
        literals = _literals(row, columns)
        if len(literals) == 2 and not row.is_equation and row.use is not RowUse.BIG_M:
            pairs.append((literals, row))
        else:
            kept.append(row)
        groups.append(literals)
    neighbours: dict[int, set[int]] = {literal: set() for pair, _ in pairs for literal in pair}
    work = 0
    for group in groups:
        members = [literal for literal in group if literal in neighbours]
        if len(members) <= 2 or work + len(members) ** 2 < parameters.LP_CLIQUE_WORK / 2:
            work += len(members) ** 2
            for literal in members:
                neighbours[literal].update(members)
    cliques_of: dict[int, set[int]] = {literal: set() for literal in neighbours}
    deadline.spend(10 * work)
    for (first, second), row in pairs:
        if not cliques_of[first].isdisjoint(cliques_of[second]):
            continue
        clique, before = [first, second], work
        if work < parameters.LP_CLIQUE_WORK:
            work += min(len(neighbours[first]), len(neighbours[second]))
            candidates = (neighbours[first] & neighbours[second]) - {first, second}
            while candidates:
                work += len(candidates)
                clique.append(min(candidates))
                candidates = (candidates & neighbours[clique[-1]]) - {clique[-1]}
        deadline.spend(1000 + 10 * (work - before))
        form = {CONSTANT: sum(literal & 1 for literal in clique) - 1}
        for literal in clique:
            cliques_of[literal].add(len(kept))
            form[literal >> 1] = form.get(literal >> 1, 0) + 1 - 2 * (literal & 1)
        kept.append(row._replace(form=form))
    return kept

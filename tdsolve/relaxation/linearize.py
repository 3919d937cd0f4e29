"""A flat model and its objective into an integer program whose relaxation bounds it."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from tdsolve import parameters
from tdsolve._catalogue import RELAXATIONS
from tdsolve._native.deadline import Deadline
from tdsolve._native.pausing import Pausable
from tdsolve.model.constraints.generic import Extension
from tdsolve.model.flat import FlatClause
from tdsolve.model.model import Model
from tdsolve.relaxation.cliques import with_cliques
from tdsolve.relaxation.cuts.resources import circuit_resources
from tdsolve.relaxation.cuts.subtours import SubtourSeparator
from tdsolve.relaxation.forms import CONSTANT, UNIT, Form, ProgramRow, RowUse, minus, weighted_sum
from tdsolve.relaxation.linearizer import Linearizer
from tdsolve.relaxation.program import IntegerProgram
from tdsolve.relaxation.rows.clauses import clause_as_view
from tdsolve.relaxation.rows.tables import table_as_view
from tdsolve.rewrite.objective import FlatObjective


class Linearization(NamedTuple):
    """The program, with its rows by their use, and the separators of circuits."""

    program: IntegerProgram
    rows: dict[RowUse, list[int]]
    separators: list[SubtourSeparator]
    coverage: float  # the share of the model's terms in constraints with rows, none of them big-M


def linearize_model(
    model: Model, objective: FlatObjective | None, deadline: Deadline
) -> Pausable[Linearization]:
    lp = Linearizer(model.domains, deadline)
    coverage = yield from _write_rows(lp, model)
    cost = _cost_form(lp, objective)
    lp.link_indicators()
    rows, cost = _substituted(lp, cost)
    yield
    rows = with_cliques(_with_flag_rows_marked(rows, cost, deadline), lp.columns, deadline)
    yield
    forms = [cost, *[row.form for row in rows]]
    forms += [form for _, _, arcs in lp.circuits for form in arcs.values()]
    used = sorted(set().union(*forms) - {CONSTANT})
    numbers = {column: number for number, column in enumerate(used)}
    numbers[CONSTANT] = CONSTANT

    def renumbered(form: Form) -> Form:
        deadline.spend(400 + 60 * len(form))
        return {numbers[column]: c for column, c in form.items() if c}

    program = IntegerProgram([lp.columns[column] for column in used], renumbered(cost), deadline)
    by_use: dict[RowUse, list[int]] = {use: [] for use in RowUse}
    for form, is_equation, use in rows:
        by_use[use] += program.add_form(renumbered(form), is_equation)
    separators = []
    for successors, start, arcs in lp.circuits:
        if len(successors) <= parameters.LP_MAX_CIRCUIT:
            resources = circuit_resources(model, successors, start, deadline)
            arc_forms = {arc: renumbered(form) for arc, form in arcs.items()}
            separators.append(SubtourSeparator(program, len(successors), arc_forms, resources))
    return Linearization(program, by_use, separators, coverage)


def _write_rows(lp: Linearizer, model: Model) -> Pausable[float]:
    """Returns the coverage. Views come first, and tables last: their form depends on indicators."""
    constraints, tables, others, covered = model.constraints, [], [], 0
    for row in range(min(len(constraints), parameters.LP_MAX_NONZEROS // 4)):
        constraint = constraints.instance(row)
        lp.spend(1500)
        if isinstance(constraint, Extension):
            if table_as_view(lp, constraint):
                covered += 2
            else:
                tables.append(constraint)
        elif RELAXATIONS.has(type(constraint)):
            if isinstance(constraint, FlatClause) and clause_as_view(lp, constraint):
                covered += 2
            else:
                others.append(constraint)
        if row % 256 == 0:
            yield
    others.sort(key=lambda constraint: isinstance(constraint, FlatClause))
    for number, constraint in enumerate([*others, *tables]):
        if not lp.has_room(0):
            break
        lp.spend(3000)
        first = len(lp.rows)
        RELAXATIONS[type(constraint)](lp, constraint)
        if first < len(lp.rows) and all(row.use is not RowUse.BIG_M for row in lp.rows[first:]):
            covered += len(constraint.scope())
        if number % 64 == 0:
            yield
    return covered / max(1, sum(constraints.degrees(len(model.domains))))


def _cost_form(lp: Linearizer, objective: FlatObjective | None) -> Form:
    """A form that never exceeds the cost."""
    if objective is None:
        return {}
    terms = [(c, lp.value(x)) for x, c in objective.coefficients.items()]
    if objective.combine == "sum" or len(terms) == 1:
        return weighted_sum(terms)
    low, high = objective.bounds(lp.domains)
    if objective.combine == "minimum" or not 0 < high - low < 2**62:
        return {CONSTANT: low}
    largest = weighted_sum([(1, lp.auxiliary(high - low)), (low, UNIT)])
    for term in terms:
        lp.at_most(weighted_sum([term]), largest)
    return largest


def _with_flag_rows_marked(
    rows: list[ProgramRow], cost: Form, deadline: Deadline
) -> list[ProgramRow]:
    """A lazy row shares the fate of the big-M rows, if only they read one of its columns."""
    in_big_m = {column for row in rows if row.use is RowUse.BIG_M for column in row.form}
    if not in_big_m:
        return rows
    deadline.spend(600 * len(rows))
    uses = Counter(column for row in rows if row.use is not RowUse.BIG_M for column in row.form)
    flags = {column for column in in_big_m if uses[column] == 1 and column not in cost}
    flags.discard(CONSTANT)
    return [
        row._replace(use=RowUse.BIG_M)
        if row.use is RowUse.LAZY and not flags.isdisjoint(row.form)
        else row
        for row in rows
    ]


def _substituted(lp: Linearizer, cost: Form) -> tuple[list[ProgramRow], Form]:
    """Replaces each defined column by its form, or where that fills the rows, adds an equation."""
    uses = Counter(column for row in lp.rows for column in row.form if column in lp.definitions)
    replaced, equations = {}, []
    for column, form in lp.definitions.items():
        if (uses[column] - 1) * (len(form) - 2) <= parameters.LP_MAX_FILL:
            replaced[column] = form
        else:
            equations.append(ProgramRow(minus({column: 1}, form), True, RowUse.FIRST))

    def expanded(form: Form) -> Form:
        lp.spend(100 + 20 * len(form))
        if replaced.keys().isdisjoint(form):
            return form
        return weighted_sum([(c, replaced.get(column, {column: 1})) for column, c in form.items()])

    rows = [ProgramRow(expanded(row.form), row.is_equation, row.use) for row in lp.rows]
    return rows + equations, expanded(cost)

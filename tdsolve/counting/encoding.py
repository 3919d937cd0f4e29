"""Turns a flat model into a formula with the same count.

The clauses are the SAT engine's. The literals that stand for the values of the counted variables
are shown, and the encoding's other variables are hidden, so they need not be determined.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from math import prod

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve._native.pausing import Pausable
from tdsolve.counting.clause_rows import copy_boolean_clauses, formula_from
from tdsolve.counting.formula import Formula
from tdsolve.errors import LimitError
from tdsolve.model.model import Model
from tdsolve.model.scaled_float import ScaledFloat
from tdsolve.model.weights import WeightTable
from tdsolve.sat import gates
from tdsolve.sat.cnf import FALSE, TRUE
from tdsolve.sat.encoder import Encoder
from tdsolve.sat.integers import Integer


class NoEncoding(LimitError):
    """The model has a constraint whose clauses can only be made on demand."""


def encoded(
    model: Model,
    weights: Sequence[WeightTable],
    projection: Collection[int] | None,
    memory: int,
    deadline: Deadline,
) -> Pausable[Formula]:
    """Raises LimitError if the clauses would not fit in that many bytes, and NoEncoding."""
    encoder = yield from encoder_of(model, memory, deadline)
    weighted: list[tuple[int, ScaledFloat]] = []
    for table in weights:
        weighted += _weighted_literals(encoder, table)
        yield
    formula = formula_from(encoder.cnf)
    free: Counter[int] = Counter()
    for x in range(len(model.domains)) if projection is None else projection:
        own = encoder.variables[x].literals()
        free[encoder.variables[x].size] += not own
        for literal in own:
            formula.show(abs(literal) - 1)
    formula.factor *= prod(size**times for size, times in free.items())
    for literal, weight in weighted:
        formula.show(abs(literal) - 1)
        formula.weigh(2 * abs(literal) - 2 + (literal < 0), weight)
    return formula


def encoder_of(model: Model, memory: int, deadline: Deadline) -> Pausable[Encoder]:
    """An encoder that has all the model's clauses, with none left to be made on demand."""
    encoder = Encoder(model.domains, memory, deadline)
    deadline.spend(600 * len(model.domains))
    literals = [_boolean_literal(x) for x in encoder.variables]
    for row in copy_boolean_clauses(model.constraints, literals, encoder.cnf):
        encoder.encode(model.constraints.instance(row))
        yield
    for constraint in encoder.deferred:
        if not constraint.spell_out(parameters.COUNTER_MAX_SPELT_OUT_TUPLES):
            raise NoEncoding(
                f"a constraint {constraint.constraint.kind} has no encoding as clauses"
            )
        yield
    return encoder


def _boolean_literal(x: Integer) -> int:
    """The literal that a variable is 1, or 0 if it has a value other than 0 and 1."""
    if x.low < 0 or x.high > 1:
        return 0
    return x.order().ge_literals[1] if x.size == 2 else TRUE if x.low else FALSE


def _weighted_literals(encoder: Encoder, table: WeightTable) -> Iterator[tuple[int, ScaledFloat]]:
    """Literals that the table's variables define, with weights that multiply to its entries.

    The commonest entry is a constant factor, and each other one gets the literal of its tuple.
    Tuples of weight 0 are ruled out by constraints of the model.
    """
    cnf, scope = encoder.cnf, [encoder.variables[x] for x in table.scope]
    usual = next((entry for entry, _ in Counter(table.entries).most_common(2) if entry), 1.0)
    yield TRUE, ScaledFloat(usual)
    for values, entry in zip(product(*table.domains), table.entries, strict=True):
        cnf.deadline.spend(100)
        if entry and entry != usual:
            cells = [x.equals(value) for x, value in zip(scope, values, strict=True)]
            yield gates.all_of(cnf, cells), ScaledFloat(entry) / usual

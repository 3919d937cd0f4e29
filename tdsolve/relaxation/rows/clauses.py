"""Rows for clauses."""

from __future__ import annotations

from tdsolve import parameters
from tdsolve.model.flat import FlatClause
from tdsolve.relaxation.forms import UNIT, negation, plain_sum
from tdsolve.relaxation.linearizer import Linearizer


def clause_as_view(lp: Linearizer, clause: FlatClause) -> bool:
    """Makes the flag of a single test a view, where the test takes few indicators."""
    if clause.flag is None or len(clause.terms) != 1:
        return False
    x, flag = clause.terms[0].number, clause.flag.number
    true, false = lp.domains[flag] & clause.truth, lp.domains[flag] - clause.truth
    inside, outside = lp.domains[x] & clause.members[0], lp.domains[x] - clause.members[0]
    if not true.size == false.size == 1:
        return False
    is_short = min(inside.size, outside.size) <= parameters.LP_MAX_MEMBERS
    return is_short and lp.add_view(flag, x, {true.low: inside, false.low: outside})


def relax_clause(lp: Linearizer, clause: FlatClause) -> None:
    truth = UNIT if clause.flag is None else lp.member(clause.flag.number, clause.truth)
    pairs = [(var.number, values) for var, values in zip(clause.terms, clause.members, strict=True)]
    if clause.flag is not None and len(pairs) == 1:
        x, values = pairs[0]
        inside, outside = lp.domains[x] & values, lp.domains[x] - values
        if min(inside.size, outside.size) > parameters.LP_MAX_MEMBERS:
            lp.bound_by_cases(x, [(truth, inside), (negation(truth), outside)])
            return
    literals = [lp.member(x, values) for x, values in pairs]
    lp.at_most(truth, plain_sum(literals), lazy=True)
    if truth != UNIT:
        for literal in literals:
            lp.at_most(literal, truth, lazy=True)

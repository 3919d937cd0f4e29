"""Applies the rules to a whole model. A new constraint adds its line to `_RULES`."""

from tdsolve._native.deadline import Deadline
from tdsolve.model import generic
from tdsolve.model.constraint import Constraint
from tdsolve.model.model import Model
from tdsolve.rewrite import expressions, tables
from tdsolve.rewrite.builder import Builder, Infeasible, Rule

_RULES: dict[type[Constraint], Rule] = {
    generic.Intension: expressions.lower_intension,
    generic.Extension: tables.lower_extension,
    generic.Membership: tables.lower_membership,
    generic.Instantiation: tables.lower_instantiation,
}


def new_builder(source: Model, consistency: str, deadline: Deadline) -> Builder:
    """A builder with the source's variables and no constraint yet. Raises Infeasible."""
    if not all(source.domains):
        raise Infeasible
    return Builder(source, _RULES, expressions.define, consistency, deadline)


def flatten(source: Model, consistency: str, deadline: Deadline, share: bool = True) -> Builder:
    """Rewrites the constraints, but not the objective. Raises Infeasible.

    The declared variables keep their numbers. Each flat constraint has the name and line of its
    source. Without `share`, no auxiliary variable serves two source constraints.
    """
    builder = new_builder(source, consistency, deadline)
    flat = builder.model.constraints
    # Narrow domains make for smaller tables and fewer auxiliary variables.
    for constraint in sorted(source.constraints, key=lambda c: not _only_narrows(c)):
        first = len(flat)
        builder.post(constraint)
        for place in range(first, len(flat)):
            flat[place].name, flat[place].line = constraint.name, constraint.line
        if not share:
            builder.known.clear()
    return builder


def _only_narrows(constraint: Constraint) -> bool:
    if isinstance(constraint, generic.Intension):
        return len(constraint.scope()) <= 1
    return isinstance(constraint, generic.Membership | generic.Instantiation)

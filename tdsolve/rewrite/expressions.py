"""Rules for expressions."""

from tdsolve.errors import UnsupportedError
from tdsolve.model.generic import Extension, Intension
from tdsolve.model.terms import Call, Var, variables_of
from tdsolve.rewrite.builder import Builder, Infeasible

_MOST_TUPLES = 1 << 18


def lower_intension(builder: Builder, constraint: Intension) -> None:
    table = builder.tabulator.relation(constraint.expression, _MOST_TUPLES)
    if table is not None:
        builder.post(table)
    elif variables_of([constraint.expression]):
        raise UnsupportedError("an expression too large for a table", line=constraint.line)
    elif not constraint.holds([]):
        raise Infeasible


def define(builder: Builder, term: Call) -> Var:
    """A new variable that equals the term."""
    function = builder.tabulator.function(term, _MOST_TUPLES)
    if function is None:
        raise UnsupportedError("an expression too large for a table")
    scope, table, values = function
    var = builder.new_variable(values)
    builder.post(Extension((*scope, var), table, True))
    return var

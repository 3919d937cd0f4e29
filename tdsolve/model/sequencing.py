"""A flat constraint that only rewriting makes: two tasks on one machine, and their order."""

from dataclasses import dataclass

from tdsolve.model.constraint import Constraint
from tdsolve.model.terms import Call, Values, Var, evaluate


@dataclass(eq=False, repr=False)
class Sequenced(Constraint):
    """The first task ends before the second starts if `order` is 1, and the reverse if it is 0.

    The lengths are positive, so the tasks decide the order.
    """

    kind = "noOverlap"
    first: Var
    first_length: Var
    second: Var
    second_length: Var
    order: Var

    def expression(self) -> Call:
        before = Call("le", (Call("add", (self.first, self.first_length)), self.second))
        after = Call("le", (Call("add", (self.second, self.second_length)), self.first))
        return Call("if", (self.order, before, after))

    def _holds(self, values: Values) -> bool:
        return evaluate(self.expression(), values) != 0

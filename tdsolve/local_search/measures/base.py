"""The interface of a violation measure, and the measure that any constraint has."""

from __future__ import annotations

from math import sqrt

from tdsolve._native.arrays import Memory
from tdsolve.local_search.assignment import Assignment
from tdsolve.model.constraint import Constraint


class Measure(Memory):
    """How far a constraint is from holding: a number that is 0 exactly when it holds.

    A measure may also *define* variables, which then follow its other variables as a one-way
    constraint (Michel and Van Hentenryck, 2000). A defined variable stays in its domain, and what
    it then lacks is the violation. `scale` is the violation that one wrong value typically causes.
    """

    def __init__(self, state: Assignment, variables: list[int]) -> None:
        self.state, self.variables = state, variables
        self.scope, self.arity = self.ints_of(variables), len(variables)
        self.scale = 1.0

    def results(self) -> list[int]:
        """The positions that are its natural outputs. It can define them all at once."""
        return []

    def can_define(self, position: int) -> bool:
        """Whether it can define that position from all the others."""
        return position in self.results()

    def define(self, position: int) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        """Completes the setting up, once it is known what it defines."""

    def permuted(self) -> list[int]:
        """The variables among which an exchange of values keeps it satisfied, if moves should."""
        return []

    def reset(self) -> int:
        """Computes its cells from the values."""
        return 0

    def notice(self, position: int, old: int, new: int) -> int:
        """Updates its cells for a change of an input. Returns whether to `evaluate` it."""
        return True

    def evaluate(self) -> int:
        """Assigns the variables that it defines, and returns the violation."""
        raise NotImplementedError

    def repair(self) -> int:
        """Suggests a random change that should lower the violation. Returns whether it has one."""
        return self.arity > 0 and self.state.suggest_any(
            self.scope[self.state.random.below(self.arity)]
        )

    def steer(self, x: int, target: int) -> int:
        """The same, for a change of an input that takes the defined x towards the target."""
        y = self.scope[self.state.random.below(self.arity)]
        return y != x and self.state.suggest_any(y)

    def pick(self, count: int, key: int) -> int:
        """A random position below `count` for which `is_candidate` holds, or -1."""
        for _ in range(min(count, 200)):
            position = self.state.random.below(count)
            self.state.work += 2
            if self.is_candidate(position, key):
                return position
        chosen, seen = -1, 0
        self.state.work += count
        for other in range(count):
            if self.is_candidate(other, key):
                seen += 1
                if self.state.random.below(seen) == 0:
                    chosen = other
        return chosen

    def is_candidate(self, position: int, key: int) -> bool:
        return self.state.is_free(self.scope[position])


class FunctionMeasure(Measure):
    """The measure of `result = f(inputs)`: the distance between the two. The result comes last."""

    def __init__(self, state: Assignment, inputs: list[int], result: int) -> None:
        Measure.__init__(self, state, [*inputs, result])
        self.result, self.defines = result, False
        self.is_graded = True  # if not, the values are only names, and any distance counts as 1
        self.scale = sqrt(max(self.state.high[self.result] - self.state.low[self.result], 1))

    def results(self) -> list[int]:
        return [self.arity - 1]

    def define(self, position: int) -> None:
        self.defines = True

    def compute(self) -> int:
        """The function's value."""
        return 0

    def evaluate(self) -> int:
        value = self.compute()
        if self.defines and value != self.state.cells[self.result]:
            self.state.assign(self.result, self.state.nearest(self.result, value))
        error = value - self.state.cells[self.result]
        distance = abs(error)
        return distance if self.is_graded else min(distance, 1)

    def repair(self) -> int:
        state = self.state
        if not self.defines and state.random.below(2):
            if state.suggest_shift(self.result, self.compute() - state.cells[self.result]):
                return True
        return self.steer(self.result, state.cells[self.result])


class PredicateMeasure(Measure):
    """The measure of a constraint that has no other: 1 if its predicate, run in Python, fails."""

    def __init__(self, state: Assignment, constraint: Constraint) -> None:
        Measure.__init__(self, state, constraint.scope())
        self._constraint = constraint.renumbered()

    def evaluate(self) -> int:
        self.state.deadline.spend(1000 + 200 * self.arity)
        values = [self.state.cells[self.scope[i]] for i in range(self.arity)]
        return 0 if self._constraint.holds(values) else 1

"""The tasks of a `Run`, on a compiled model."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import Any

from tdsolve._native.deadline import Deadline
from tdsolve.api.run import Run
from tdsolve.diagram.compiled import CompiledModel
from tdsolve.diagram.conflicts import minimal_conflict
from tdsolve.errors import InputError
from tdsolve.model.terms import Values
from tdsolve.solving.controls import Controls
from tdsolve.solving.options import Options

_NO_PROJECTION = "a compiled file cannot be projected: give the instance itself"


class _PricedSolution(list[int]):
    """The declared variables' values, with the `costs` that the auxiliary ones gave."""

    costs: tuple[int, ...]


class CompiledRun(Run):
    """A run that asks a diagram, and does not search. Its `source` has no constraints."""

    def __init__(
        self, compiled: CompiledModel, options: Options, deadline: Deadline, controls: Controls
    ) -> None:
        source = replace(compiled.declared, objective=compiled.objective)
        super().__init__(source, options, deadline, controls)
        self._compiled, self._count = compiled, 0

    def unconstrained(self) -> list[int]:
        return []

    def _declared(self, values: list[int]) -> list[int]:
        solution, objective = _PricedSolution(values), self.source.objective
        del solution[len(self.source.names) :]
        solution.costs = objective.costs(values) if objective else ()
        return solution

    def solve(self, on_improvement: Callable[[tuple[int, ...]], object] | None = None) -> None:
        values = self._compiled.best(self.controls.given, None, self.deadline)
        self._incumbent = None if values is None else self._declared(values)
        self.finished = True
        if on_improvement and self.costs(self._incumbent):
            on_improvement(self.costs(self._incumbent))

    def count(self) -> None:
        if self.source.projection is not None:
            raise InputError(_NO_PROJECTION)
        self._count = self._compiled.counts(self.controls.given, self.deadline).total
        self.finished = True

    def marginals(self) -> list[dict[int, Any]]:
        self.count()
        return self._compiled.marginals(self.controls.given, self.deadline)

    def solutions(self, projection: Collection[int] | None = None) -> Iterator[list[int]]:
        if projection is not None:
            raise InputError(_NO_PROJECTION)
        yield from map(self._declared, self._compiled.solutions(self.controls.given, self.deadline))
        self.finished = True

    def samples(self, count: int) -> Iterator[list[int]]:
        given, seed = self.controls.given, self.options.seed
        yield from map(self._declared, self._compiled.samples(count, given, seed, self.deadline))
        self.finished = True

    def costs(self, values: Values | None) -> tuple[int, ...]:
        return values.costs if isinstance(values, _PricedSolution) else ()

    def bound(self) -> int | None:
        return self.best()[1]

    def known_conflict(self) -> list[int] | None:
        return minimal_conflict(self._compiled.diagram, self.controls.given)

    def counted(self) -> int:
        return self._count

    def statistics(self) -> dict[str, Any]:
        return {**super().statistics(), "method": "compiled"}

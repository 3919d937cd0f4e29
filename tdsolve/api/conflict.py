"""Which of a run's choices fail together: a minimal part of them that has no solution."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from math import inf

from tdsolve import parameters
from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve.api.run import Run
from tdsolve.errors import LimitError
from tdsolve.model.domain import Domain
from tdsolve.rewrite.builder import Infeasible
from tdsolve.solving.assumptions import AssumptionSolver, Undecided
from tdsolve.solving.controls import Controls
from tdsolve.solving.log import log
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import Task, flatten_model
from tdsolve.solving.query import Query


class ConflictFinder:
    """Shrinks the choices of a run that found no solution.

    `choices` never has a solution, wherever the work is stopped. Once `is_minimal`, it has one
    without any one of them. It is empty if the model alone has none.

    The choices are dropped in turn. One clause-learning search answers each question if it can do
    so soon, and names the choices that it needed. Otherwise a whole new run answers.
    """

    def __init__(self, failed: Run) -> None:
        self._failed = failed
        self._options = Options(memory_limit=failed.options.memory_limit, seed=failed.options.seed)
        self.choices: Mapping[int, Domain] = failed.controls.given
        self.is_minimal = False
        self._incremental: AssumptionSolver | None = None
        self._turn = parameters.CONFLICT_TURN + failed.deadline.effort  # for each question

    def shrink(self, deadline: Deadline | None = None) -> None:
        """Works until the deadline, by default the run's, or until the memory runs out.

        Fewer choices can make a far harder problem. So with no time limit, the effort is limited.
        """
        if (known := self._failed.known_conflict()) is not None:
            self._keep(set(known))
            self.is_minimal = True
            return
        deadline = deadline or self._failed.deadline
        if deadline.end == inf:
            earned = parameters.CONFLICT_EFFORT_FACTOR * self._failed.deadline.effort
            deadline = deadline.within_effort(parameters.CONFLICT_EFFORT + earned)
        with suppress(TimeUp, LimitError):
            self._set_up(deadline)
            self._drop_in_turn(deadline)
            self.is_minimal = True
        self._incremental = None
        log("%d of %d choices conflict", len(self.choices), len(self._failed.controls.given))

    def _set_up(self, deadline: Deadline) -> None:
        """Builds the incremental solver if it can, and takes its core of all the choices."""
        options = self._options
        try:
            with suppress(LimitError, Undecided), deadline.memory.counting():
                flat = flatten_model(self._failed.source, Task.DECIDE, options, deadline)
                self._incremental = AssumptionSolver(Query(flat, options, deadline))
                core = self._incremental.core(self.choices, self._turn)
                assert core is not None, "tdsolve found a solution under choices that it refuted"
                self._keep(core)
        except Infeasible:
            self._keep(set())

    def _keep(self, variables: set[int]) -> None:
        self.choices = {x: domain for x, domain in self.choices.items() if x in variables}

    def _drop_in_turn(self, deadline: Deadline) -> None:
        """Drops more at a time while that works. Only a choice that cannot go alone is needed."""
        needed: set[int] = set()
        count = 1
        while pending := [x for x in self.choices if x not in needed]:
            dropped = set(pending[:count])
            rest = {x: domain for x, domain in self.choices.items() if x not in dropped}
            core = self._core(rest, deadline)
            if core is not None:
                self._keep(core)
                count *= 2
            elif len(dropped) > 1:
                count = len(dropped) // 2
            else:
                needed |= dropped

    def _core(self, choices: Mapping[int, Domain], deadline: Deadline) -> set[int] | None:
        """The variables of some of these choices that have no solution, or None if all have one."""
        deadline.check()
        if self._incremental:
            try:
                with suppress(Undecided), deadline.memory.counting():
                    return self._incremental.core(choices, self._turn)
            except LimitError:
                self._incremental = None
        run = Run(self._failed.source, self._options, deadline, Controls(choices))
        run.decide()
        return set(choices) if run.status() == "UNSATISFIABLE" else None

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
from tdsolve.solving.controls import Controls
from tdsolve.solving.log import log
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import Task, flatten_model


class ConflictFinder:
    """Shrinks the choices of a run that found no solution.

    `choices` never has a solution, wherever the work is stopped. Once `is_minimal`, it has one
    without any one of them. It is empty if the model alone has none.

    Propagation on one engine comes first, and then the choices are dropped in turn, at the price of
    a new run for each.
    """

    def __init__(self, failed: Run) -> None:
        self._failed = failed
        self._options = Options(memory_limit=failed.options.memory_limit, seed=failed.options.seed)
        self.choices: Mapping[int, Domain] = failed.controls.given
        self.is_minimal = False

    def shrink(self, deadline: Deadline | None = None) -> None:
        """Works until the deadline, by default the run's, or until the memory runs out.

        Fewer choices can make a far harder problem. So with no time limit, the effort is limited.
        """
        if (known := self._failed.known_conflict()) is not None:
            self._keep(known)
            self.is_minimal = True
            return
        deadline = deadline or self._failed.deadline
        if deadline.end == inf:
            earned = parameters.CONFLICT_EFFORT_FACTOR * self._failed.deadline.effort
            deadline = deadline.within_effort(parameters.CONFLICT_EFFORT + earned)
        with suppress(TimeUp, LimitError):
            with deadline.memory.counting():
                self._shrink_by_propagation(deadline)
            self._shrink_by_deletion(deadline)
            self.is_minimal = True
        log("%d of %d choices conflict", len(self.choices), len(self._failed.controls.given))

    def _keep(self, variables: list[int]) -> None:
        kept = set(variables)
        self.choices = {x: domain for x, domain in self.choices.items() if x in kept}

    def _shrink_by_propagation(self, deadline: Deadline) -> None:
        """Makes the choices in turn. The one that fails is needed, and those after it are not."""
        try:
            flat = flatten_model(self._failed.source, Task.DECIDE, self._options, deadline)
            engine = flat.engine(flat.model, deadline)
        except Infeasible:
            self._keep([])
            return
        store = engine.store

        def is_consistent(x: int) -> bool:
            deadline.spend(2000)
            domain = self.choices[x] & store.domain(x)
            if not (domain and store.set_min(x, domain.low) and store.set_max(x, domain.high)):
                return False
            holes = store.domain(x) - domain
            if holes.size <= parameters.LARGEST_LISTED:
                for value in holes:
                    store.remove(x, value)
            return engine.propagate()

        needed, candidates = [], list(self.choices)
        while True:
            level = store.level
            store.push()
            place = next((i for i, x in enumerate(candidates) if not is_consistent(x)), None)
            store.undo_to(level)
            if place is None:
                return
            needed.append(candidates[place])
            del candidates[place:]
            self._keep(needed + candidates)
            store.push()
            if not is_consistent(needed[-1]):
                self._keep(needed)
                return

    def _shrink_by_deletion(self, deadline: Deadline) -> None:
        """Drops more at a time while that works. Only a choice that cannot go alone is needed."""
        needed: list[int] = []
        pending, count = list(self.choices), 1
        while pending:
            if not self._has_solution(needed + pending[count:], deadline):
                del pending[:count]
                self._keep(needed + pending)
                count *= 2
            elif count > 1:
                count = max(min(count, len(pending)) // 2, 1)
            else:
                needed.append(pending.pop(0))

    def _has_solution(self, variables: list[int], deadline: Deadline) -> bool:
        deadline.check()
        controls = Controls({x: self.choices[x] for x in variables})
        run = Run(self._failed.source, self._options, deadline, controls)
        run.decide()
        return run.status() != "UNSATISFIABLE"

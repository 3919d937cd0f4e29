"""The strategy that builds schedules greedily, for a model with tasks."""

from __future__ import annotations

from itertools import count

from tdsolve import parameters
from tdsolve._native.pausing import Pausable
from tdsolve.btd.lns import NeighbourhoodSearch
from tdsolve.btd.search import SOLUTION
from tdsolve.greedy.dispatch import ALL_PLACED, PLACING, Dispatcher
from tdsolve.greedy.improvement import ScheduleImprovement, priority_rules
from tdsolve.greedy.project import Project, project_of
from tdsolve.greedy.resources import Resource, distinct_usages, resources_of
from tdsolve.solving.strategies.base import Steps
from tdsolve.solving.strategies.btd import Mac


class GreedySchedules(Mac):
    """Fixes the tasks by a greedy rule, and leaves the other variables to a short search.

    Where the tasks have fixed sizes, it schedules the project that relaxes the model, with no
    engine and far faster. If other constraints refuse those schedules, it dispatches instead.
    """

    name = "greedy"
    is_complete = False
    weight = parameters.SCHEDULER_FIRST_WEIGHT
    _is_done = _has_probed = False

    def ready(self) -> bool:
        return not self._is_done

    def work(self) -> Steps:
        query = self.query
        if resources := resources_of(query.model):
            self._search = NeighbourhoodSearch(*self.set_up(query.prepared.graph()))
            self.searches.append(self._search)
            self._started_at = self._improved_at = query.deadline.effort
            if project := project_of(query.model, resources, query.deadline):
                yield from self._schedule(project, resources)
            yield from self._dispatch(resources)
            yield from self._probe_bound()
        self._is_done = True
        self.release()
        while True:
            yield

    def release(self) -> None:
        super().release()
        self.__dict__.pop("_search", None)

    def _schedule(self, project: Project, resources: list[Resource]) -> Pausable[None]:
        """Ends if for a while its best schedule is no part of a solution."""
        query, deadline = self.query, self.query.deadline
        origins = {
            usage.origin: project.places[usage.origin] for r in resources for usage in r.usages
        }
        improvement = ScheduleImprovement(
            project, *self._costs(project), query.options.seed, deadline
        )
        rules, known, refusals = priority_rules(project), query.best, 0
        for attempt in count():
            if attempt < len(rules):
                is_better = improvement.try_priorities(rules[attempt])
            elif query.best is not known and (known := query.best):  # another strategy's
                starts = {
                    activity: known[x] - offset for x, (activity, offset) in project.places.items()
                }
                is_better = improvement.try_priorities([starts[a] for a in range(len(starts))])
            else:
                is_better = improvement.try_neighbour()
            if is_better and not improvement.overrun:
                best = query.best
                refusals = 0 if self._follow(origins, improvement.starts()) else refusals + 1
                known = known if query.best is best else query.best
            if refusals or improvement.overrun:
                waited = deadline.effort - self._improved_at > parameters.SCHEDULER_PATIENCE
                if waited and attempt >= len(rules):
                    return
            if attempt == len(rules):
                yield from self._probe_bound()
            if attempt >= len(rules):
                self._adapt_weight()
            yield

    def _probe_bound(self) -> Pausable[None]:
        """Once, bisects for the costs that propagation alone refutes: a destructive bound."""
        query, objective, store = self.query, self.query.objective, self._search.store
        if self._has_probed or query.upper_bound is None:
            return
        if objective is None or not objective.bounds_each_term():
            return
        self._has_probed, possible = True, query.upper_bound
        while query.lower_bound < possible:
            cost = (query.lower_bound + possible - 1) // 2
            query.deadline.spend(50 * len(objective.coefficients))
            store.push()
            fits = all(
                store.set_max(x, cost // weight)
                if weight > 0
                else store.set_min(x, -(cost // -weight))
                for x, weight in objective.coefficients.items()
            )
            if fits and self._search.engine.propagate():
                possible = cost
            else:
                query.raise_lower_bound(cost + 1)
            store.undo_to(0)
            yield

    def _costs(self, project: Project) -> tuple[list[tuple[int, int, int]], bool]:
        """The objective if it wants activities early and nothing else, or else their last end."""
        objective = self.query.objective
        if objective and objective.combine != "minimum":
            terms = [t for t in objective.coefficients.items() if self.model.domains[t[0]].size > 1]
            if terms and all(x in project.places and weight > 0 for x, weight in terms):
                costs = [(*project.places[x], weight) for x, weight in terms]
                return costs, objective.combine == "sum"
        return [
            (number, demand.offset + demand.length, 1)
            for number, activity in enumerate(project.activities)
            for demand in activity.demands
        ], False

    def _follow(self, origins: dict[int, tuple[int, int]], starts: list[int]) -> bool:
        """Whether some solution has these starts."""
        store = self._search.store
        self.query.deadline.spend(50 * len(origins))
        store.push()
        if all(store.assign(x, starts[a] + offset) for x, (a, offset) in origins.items()):
            if self._search.engine.propagate():
                return self._complete()
        store.undo_to(0)
        return False

    def _dispatch(self, resources: list[Resource]) -> Pausable[None]:
        """Builds one schedule, and more only while the query has no solution."""
        usages, deadline = distinct_usages(resources, self.model), self.query.deadline
        store, failures = self._search.store, parameters.DISPATCH_FAILURES_PER_TASK * len(usages)
        dispatcher = Dispatcher(self._search.engine, usages, self.query.options.seed)
        while True:
            store.push()
            dispatcher.begin(failures)
            while (state := dispatcher.place_next()) == PLACING:
                # On a large model, a pause lets other strategies set up, which takes far longer.
                if deadline.effort - self._started_at > parameters.DISPATCH_HEAD_START:
                    yield
            if state == ALL_PLACED:
                self._complete()
            store.undo_to(0)
            if self.query.best is not None:
                return
            self._adapt_weight()
            yield

    def _complete(self) -> bool:
        """Whether a search fixes the variables that are left. It undoes the store."""
        query, search, store = self.query, self._search, self._search.store
        for x, weight in query.objective.coefficients.items() if query.objective else ():
            low, high = store.bounds(x)
            if low < high:
                store.push()
                if not (store.assign(x, low if weight > 0 else high) and search.engine.propagate()):
                    store.undo_to(store.level - 1)
        query.deadline.spend(30 * len(self.model.domains))
        if search.attempt([], [], parameters.SCHEDULER_CONFLICTS) != SOLUTION:
            return False
        best = query.best
        query.add_solution(search.values())
        if query.best is not best:
            self._improved_at = query.deadline.effort
        return True

    def _adapt_weight(self) -> None:
        """After its first schedules, it earns its weight by improving."""
        patience = parameters.SCHEDULER_PATIENCE + (self._improved_at - self._started_at) / 2
        decay = 1 + (self.query.deadline.effort - self._improved_at) / patience
        self.weight = max(parameters.SCHEDULER_WEIGHT / decay, parameters.SCHEDULER_MIN_WEIGHT)

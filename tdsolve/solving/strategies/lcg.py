"""Lazy clause generation as a strategy: deciding, optimising and listing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

from tdsolve import parameters
from tdsolve.consistency.engine.event_log import GE, LE, NE
from tdsolve.learning.search import CORE, PAUSED, REFUTED, SOLUTION, LearningSearch
from tdsolve.model.constraint_list import ConstraintList
from tdsolve.model.domain import Domain
from tdsolve.model.flat import Linear
from tdsolve.model.model import Model
from tdsolve.model.terms import Var
from tdsolve.rewrite.objective import FlatObjective
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import GeneratorStrategy, Outcome, Steps

_FIGURES = "nodes", "backtracks", "restarts"


class LearningStrategy(GeneratorStrategy):
    """A base for the strategies that run a `LearningSearch`. It keeps that in step with the query.

    The search has the variables of `query.model` first. With an objective, `cost_bound` has the
    same cost in a form that bounds apply to term by term. For a sum, that is one new variable which
    is only *at least* the sum, and which solutions leave open.
    """

    def __init__(self, query: Query) -> None:
        super().__init__(query)
        self.search: LearningSearch | None = None
        self.cost_bound: FlatObjective | None = None
        self.spares = range(0)
        self._imposed: int | None = None
        self._released: Counter[str] = Counter()  # the statistics of earlier searches

    def statistics(self) -> dict[str, int]:
        return {name: self._released[name] + getattr(self.search, name, 0) for name in _FIGURES}

    def release(self) -> None:
        super().release()
        self._released, self.search, self._imposed = Counter(self.statistics()), None, None

    def set_up(self, spares: int = 0) -> LearningSearch:
        """`spares` more variables, from 0 up and in no constraint, are left in `self.spares`."""
        query = self.query
        model, objective = query.model, query.objective
        if objective and objective.combine == "minimum":
            model, objective = query.prepared.with_objective_variable(query.deadline)
        model = Model(model.names, list(model.domains), ConstraintList(model.constraints))
        needed = len(model.domains)
        if objective and not objective.bounds_each_term():
            objective = _add_cost_bound(model, objective)
        self.spares = range(len(model.domains), len(model.domains) + spares)
        model.domains += [Domain.between(0, 1 << 30)] * spares
        self.cost_bound = objective
        search = LearningSearch(
            model, query.prepared.consistency, query.deadline, query.options.seed
        )
        search.branching.leave_open(range(needed, len(model.domains)))
        self.search = search
        self._set_phases(search)
        return search

    def _set_phases(self, search: LearningSearch) -> None:
        query = self.query
        coefficients = query.objective.coefficients if query.objective else {}
        for x, coefficient in coefficients.items():
            best = search.store.bounds(x)[coefficient < 0]
            search.branching.set_cheapest(x, best)
            if len(coefficients) == 1:
                search.branching.fix_last(x, best)
        for x, value in query.hint.items():
            search.branching.prefer(x, value)

    def below(self, cost: int) -> list[tuple[int, int, int]]:
        """The literals which together say that a solution costs less than that."""
        assert self.cost_bound is not None
        limits = [(x, c, (cost - 1) // abs(c)) for x, c in self.cost_bound.coefficients.items()]
        low, high = -(1 << 62), 1 << 62
        return [
            (x, LE, max(low, min(limit, high))) if c > 0 else (x, GE, -max(low, min(limit, high)))
            for x, c, limit in limits
        ]

    def follow_query(self) -> bool:
        """Imposes a new upper bound at level 0, and steers the search towards the best solution.

        Returns whether the bound was new.
        """
        query, search = self.query, self.search
        if search is None or query.upper_bound is None or query.upper_bound == self._imposed:
            return False
        self._imposed = query.upper_bound
        literals = self.below(query.upper_bound)
        for literal in literals:
            search.add_clause([literal])
        if not literals and query.upper_bound <= 0:
            search.add_clause([])
        if query.best is not None:
            search.branching.follow(query.best)
            query.deadline.spend(20 * len(query.best))
        if search.return_to_root() and self.cost_bound:
            domains = {x: Domain.between(*search.store.bounds(x)) for x, _, _ in literals}
            query.raise_lower_bound(self.cost_bound.bounds(domains)[0])
        return True

    def search_on(self) -> int:
        """Runs the search for a short while, hands on any solution, and returns its state."""
        assert self.search is not None
        self.follow_query()
        state = self.search.run(parameters.LCG_STRIDE)
        if state == SOLUTION:
            self.take_solution()
        return state

    def take_solution(self) -> None:
        assert self.search is not None
        values = self.search.values()[: len(self.query.model.domains)]
        self.query.deadline.spend(30 * len(values))
        self.query.add_solution(values)


class Lcg(LearningStrategy):
    """Demands ever better solutions. On a sum, it takes turns with a core-guided search."""

    name = "lcg"

    def __init__(self, query: Query) -> None:
        super().__init__(query)
        self._step = 0  # by how much the next solution must beat the best one, beyond 1
        self._aim: int | None = None  # the cost that it is assumed to stay below
        self._improved_at = 0  # the conflicts so far, at the last solution

    def work(self) -> Steps:
        objective = self.query.objective
        is_sum = objective and objective.combine == "sum" and len(objective.coefficients) > 1
        if objective and is_sum and parameters.LCG_CORE_SHARE:
            self.set_up(parameters.LCG_SPARES_PER_TERM * len(objective.coefficients) + 500)
            yield from self._with_cores(objective)
        else:
            self.set_up()
        self._aim = None
        while self._improve() != REFUTED:
            yield
        return Outcome.EXHAUSTED

    def _improve(self) -> int:
        """As `search_on`, but while solutions come easily it demands much better ones."""
        query, search, before = self.query, self.search, self.query.upper_bound
        assert search is not None
        state = self.search_on()
        is_easy = search.backtracks - self._improved_at < parameters.LCG_EASY_CONFLICTS
        if state == REFUTED or query.upper_bound is None or (state == PAUSED and is_easy):
            return state
        if state == CORE and self._aim is not None:
            query.raise_lower_bound(self._aim)
        if state == SOLUTION and is_easy and before is not None:
            self._step = 2 * (before - query.upper_bound)
        else:
            self._step //= 8
        self._step = min(self._step, (query.upper_bound - query.lower_bound) // 2)
        if self._step > 0 or self._aim is not None or state == SOLUTION:
            self._aim = query.upper_bound - self._step if self._step > 0 else None
            self._improved_at = search.backtracks
            search.assume([] if self._aim is None else self.below(self._aim))
        return state

    def _with_cores(self, objective: FlatObjective) -> Iterator[None]:
        """Both share one clause database. The cores lose their share while the bound stalls."""
        from tdsolve.learning.cores import CoreGuidedSearch

        query, search, deadline = self.query, self.search, self.query.deadline
        assert search is not None
        if not search.return_to_root():
            return
        cores = CoreGuidedSearch(search, objective.coefficients, self.spares)
        steps, turn, share = cores.steps(), parameters.LCG_FIRST_TURN, parameters.LCG_CORE_SHARE
        while True:
            end = deadline.effort + turn
            search.assume([])
            self._aim = None
            while deadline.effort < end:
                if self._improve() == REFUTED:
                    return
                yield
            end, before = deadline.effort + turn * share, cores.lower_bound
            cores.resume()
            for state in steps:
                if state == SOLUTION:
                    self.take_solution()
                query.raise_lower_bound(cores.lower_bound)
                if self.follow_query() and query.upper_bound is not None:
                    cores.harden(query.upper_bound)
                yield
                if deadline.effort >= end:
                    break
            else:
                query.raise_lower_bound(cores.lower_bound)
                search.assume([])
                return
            gap = 0 if query.upper_bound is None else query.upper_bound - before
            is_closing = cores.lower_bound - before > gap * parameters.LCG_CORE_PROGRESS
            share = parameters.LCG_CORE_SHARE if is_closing else share / 2
            turn *= parameters.LCG_TURN_GROWTH

    def solutions(self, projection: Collection[int] | None) -> Iterator[list[int]]:
        search, count = self.set_up(), len(self.query.model.domains)
        while (state := search.run(parameters.LCG_STRIDE)) != REFUTED:
            if state == PAUSED:
                continue
            values = search.values()[:count]
            if projection is None:
                search.add_clause(search.negated_decisions())
            else:
                search.add_clause(
                    [part for x in projection for part in _differs(search, x, values[x])]
                )
            yield values


def _add_cost_bound(model: Model, objective: FlatObjective) -> FlatObjective:
    bound = len(model.domains)
    model.domains.append(Domain.between(*objective.bounds(model.domains)))
    terms = tuple(map(Var, [*objective.coefficients, bound]))
    model.constraints.append(Linear((*objective.coefficients.values(), -1), terms, "le", 0))
    return replace(objective, coefficients={bound: 1})


def _differs(search: LearningSearch, x: int, value: int) -> list[tuple[int, int, int]]:
    return (
        [(x, NE, value)] if search.store.is_bitset(x) else [(x, LE, value - 1), (x, GE, value + 1)]
    )

"""The strategy that searches with a linear relaxation: branch and cut, with clause learning."""

from __future__ import annotations

from itertools import cycle
from math import inf

from tdsolve import parameters
from tdsolve._native.pausing import Pausable
from tdsolve.learning.repair import Repair
from tdsolve.learning.search import REFUTED, SOLUTION, LearningSearch
from tdsolve.relaxation.guide import ACTIVITIES, DIVING, PSEUDO_COSTS, RelaxationGuide
from tdsolve.relaxation.linearize import linearize_model
from tdsolve.relaxation.neighbourhoods import InducedNeighbourhoods
from tdsolve.relaxation.relaxation import Relaxation
from tdsolve.relaxation.simplex import SimplexStatus
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import Outcome, Steps
from tdsolve.solving.strategies.lcg import LearningStrategy


class BranchAndCut(LearningStrategy):
    """Bounds the cost by the relaxation at the root, and then searches with it at each node.

    The search first dives. It then takes turns between the whole model and neighbourhoods of the
    best solution. Its weight follows the share of the gap that the root's bound closes, and its
    own solutions.
    """

    name = "lp"

    def __init__(self, query: Query) -> None:
        super().__init__(query)
        self.weight = parameters.LP_SUCCESS_WEIGHT
        self._opening_weight = 0.0  # until the dives end
        self._relaxation: Relaxation | None = None
        self._others_effort = self._paused_at = self._spent_at_success = 0.0
        self._has_solution = False
        self._root_bound: int | None = None
        self._cost_range = (0, 0)

    def release(self) -> None:
        super().release()
        self._relaxation = None

    @property
    def _spent(self) -> float:
        """Its own effort so far, during a step."""
        return self.query.deadline.effort - self._others_effort

    def step(self, effort: float = inf) -> Outcome:
        self._others_effort += self.query.deadline.effort - self._paused_at
        outcome = super().step(effort)
        self._paused_at = self.query.deadline.effort
        waited = self._spent - self._spent_at_success
        earned = parameters.LP_BOUND_WEIGHT * self._closed_share() ** 3 * self._pay()
        self.weight = (
            parameters.LP_MIN_WEIGHT
            + self._opening_weight / (1 + (self._spent / parameters.LP_OPENING_PATIENCE) ** 4)
            + parameters.LP_SUCCESS_WEIGHT / (1 + (waited / parameters.LP_SUCCESS_PATIENCE) ** 2)
            + earned / (1 + self._spent / parameters.LP_BOUND_PATIENCE)
        )
        return outcome

    def _closed_share(self) -> float:
        """How much of the way from the domains' bound to the upper bound the relaxation goes."""
        low, high = self._cost_range
        if self.query.upper_bound is not None:
            high = self.query.upper_bound
        if self._root_bound is None or self._root_bound <= low:
            return 0.0
        return min(1.0, (self._root_bound - low) / max(high - low, 1))

    def _set_promise(self, coverage: float, size: int) -> None:
        share = coverage**2 * min(1.0, parameters.LP_OPENING_SIZE / max(size, 1))
        self._opening_weight = parameters.LP_OPENING_WEIGHT * share

    def _pay(self) -> float:
        """From 0 to 1: whether the solves at the nodes infer anything."""
        guide = self.search and self.search.guide
        if not isinstance(guide, RelaxationGuide):
            return 1.0
        share = (guide.inferences + 20) / (guide.solves + 20)
        return min(1.0, share / parameters.LP_PAYING_SHARE)

    def work(self) -> Steps:
        query, seed = self.query, self.query.options.seed
        if query.objective:
            self._cost_range = query.objective.bounds(query.model.domains)
        if query.objective and not query.objective.bounds_each_term():
            # A guess, until the program is written: each constraint gives a row and a column.
            self._set_promise(parameters.LP_GUESSED_COVERAGE, 2 * len(query.model.constraints))
        linearization = yield from linearize_model(query.model, query.objective, query.deadline)
        program = linearization.program
        self._set_promise(linearization.coverage, program.width + program.height)
        relaxation = self._relaxation = Relaxation(linearization)
        for _ in relaxation.solve_root():
            if relaxation.derive():
                if relaxation.proof.slack() < 0:
                    return Outcome.EXHAUSTED
                self._take_bound(relaxation.lower_bound())
            yield
            self.follow_query()
        if relaxation.status is SimplexStatus.OPTIMAL:
            query.relaxed_values.update(relaxation.whole_values())
        neighbourhoods = InducedNeighbourhoods(relaxation, seed)
        search = self.set_up()
        guide = search.guide = RelaxationGuide(search, relaxation)
        search.restart_unit = parameters.LP_RESTART_UNIT
        yield
        if self._root_bound is not None and relaxation.status is SimplexStatus.OPTIMAL:
            self._dive_at_the_bound(search, relaxation)
            yield
        if query.objective and not (yield from self._dive(search, guide)):
            return Outcome.EXHAUSTED
        self._opening_weight = 0.0
        turn, share = parameters.LP_FIRST_TURN, parameters.LP_NEIGHBOURHOOD_SHARE
        rules = cycle([ACTIVITIES, PSEUDO_COSTS])
        while True:
            end, guide.rule = self._spent + turn, next(rules)
            while self._spent < end:
                if not self._goes_on(guide):
                    return Outcome.EXHAUSTED
                yield
            before = query.upper_bound
            guide.rule = PSEUDO_COSTS
            yield from self._improve(search, neighbourhoods, turn * share)
            share = parameters.LP_NEIGHBOURHOOD_SHARE if query.upper_bound != before else share / 2
            turn *= parameters.LP_TURN_GROWTH

    def _dive_at_the_bound(self, search: LearningSearch, relaxation: Relaxation) -> None:
        """Assumes that the lower bound is the optimum, so that reduced costs fix all they can."""
        query, repair = self.query, Repair(search)
        if query.objective is None:
            return
        self.follow_query()
        relaxation.program.require_cost_below(query.lower_bound + 1)
        effort = max(
            parameters.LP_NEIGHBOURHOOD_EFFORT, min(self._spent, parameters.LP_OPENING_PATIENCE)
        )
        work = int(effort / parameters.SECONDS_PER_WORK)
        state = repair.attempt(
            self.below(query.lower_bound + 1), parameters.LP_DIVE_CONFLICTS, work
        )
        relaxation.program.require_cost_below(query.upper_bound)
        if state == SOLUTION:
            query.add_solution(repair.solution[: len(query.model.domains)])

    def _dive(self, search: LearningSearch, guide: RelaxationGuide) -> Pausable[bool]:
        """Until its first solution, or some conflicts. Returns False if nothing is left."""
        guide.rule, self._has_solution = DIVING, False
        last = search.backtracks + parameters.LP_DIVE_CONFLICTS
        while not self._has_solution and search.backtracks < last:
            if not self._goes_on(guide):
                return False
            yield
        return True

    def _improve(
        self, search: LearningSearch, neighbourhoods: InducedNeighbourhoods, effort: float
    ) -> Pausable[None]:
        query, repair = self.query, Repair(search)
        end = self._spent + effort
        work = int(parameters.LP_NEIGHBOURHOOD_EFFORT / parameters.SECONDS_PER_WORK)
        while query.best is not None and self._spent < end:
            self.follow_query()
            kept = neighbourhoods.kept(query.best, search.store)
            state = repair.attempt(kept, parameters.LP_NEIGHBOURHOOD_CONFLICTS, work)
            if state == SOLUTION:
                self._spent_at_success = self._spent
                query.add_solution(repair.solution[: len(query.model.domains)])
            else:
                neighbourhoods.adapt(state == REFUTED)
            yield

    def _goes_on(self, guide: RelaxationGuide) -> bool:
        state = self.search_on()
        self._take_bound(guide.root_bound)
        return state != REFUTED

    def _take_bound(self, bound: int | None) -> None:
        if bound is not None and (self._root_bound is None or bound > self._root_bound):
            self._root_bound = bound
            if self.query.objective:
                self.query.raise_lower_bound(bound)

    def follow_query(self) -> bool:
        if self._relaxation and self.query.upper_bound is not None:
            self._relaxation.program.require_cost_below(self.query.upper_bound)
        return super().follow_query()

    def take_solution(self) -> None:
        self._has_solution, self._spent_at_success = True, self._spent
        super().take_solution()

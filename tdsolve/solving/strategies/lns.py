"""The strategy that improves a solution by large-neighbourhood search."""

from __future__ import annotations

from random import Random

from tdsolve import parameters
from tdsolve._native.pausing import Pausable
from tdsolve.learning.repair import Repair
from tdsolve.learning.search import PAUSED, REFUTED, SOLUTION
from tdsolve.local_search.neighbourhoods.bandit import NeighbourhoodArm, NeighbourhoodBandit
from tdsolve.local_search.neighbourhoods.kinds import NeighbourhoodKinds
from tdsolve.local_search.neighbourhoods.parts import ways_to_keep
from tdsolve.local_search.neighbourhoods.structure import ModelStructure
from tdsolve.solving.strategies.base import Outcome, Steps
from tdsolve.solving.strategies.lcg import LearningStrategy


class Lns(LearningStrategy):
    """Large-neighbourhood search (Shaw, 1998): it frees part of the current solution, and searches
    that part with clause learning, within a few conflicts.

    The current solution is the query's best, or one of the same cost that it has moved on to. It
    proves that optimal only if a neighbourhood that keeps nothing has no better one.
    """

    name = "lns"
    is_complete = False

    def ready(self) -> bool:
        return self.query.best is not None

    def work(self) -> Steps:
        query = self.query
        self.weight = parameters.LNS_MAX_WEIGHT
        self._repair, self._random = Repair(self.set_up()), Random(query.options.seed)
        self._read_model()
        self._best: list[int] | None = None  # the query's, when it last looked
        self._failures = 0  # attempts since the last better solution
        self._effort, improved_at = 0.0, 0.0  # its own effort, so far and at its last improvement
        yield
        self._resumed_at = query.deadline.effort
        while True:
            if query.relaxed_values and not self.bandit.has("relaxation"):
                self.bandit.add("relaxation", self._kinds.of_relaxation(query.relaxed_values))
            if query.best is not self._best:
                assert query.best is not None and query.upper_bound is not None
                self._best = self._current = query.best
                self._cost, self._failures = query.upper_bound, 0
            arm, cost, effort = self.bandit.next(), self._cost, self._effort
            if (yield from self._attempt(arm)):
                return Outcome.EXHAUSTED
            self._failures += 1
            if self._cost < cost:
                self._failures, improved_at = 0, self._effort
            patience = parameters.LNS_PATIENCE + parameters.LOCAL_EARNED_PATIENCE * improved_at
            decay = (1 + (self._effort - improved_at) / patience) ** 2
            self.weight = max(parameters.LNS_MAX_WEIGHT / decay, parameters.LNS_MIN_WEIGHT)
            yield from self._pause()
            arm.charge(self._effort - effort, self._cost < cost)

    def _pause(self) -> Pausable[None]:
        self._effort += self.query.deadline.effort - self._resumed_at
        yield
        self._resumed_at = self.query.deadline.effort

    def _read_model(self) -> None:
        query, prepared, domains = self.query, self.query.prepared, self.query.model.domains
        assert query.objective is not None
        annotations, costs = prepared.source.annotations, query.objective.coefficients
        declared = annotations.introduced.start if annotations else prepared.presolved.declared
        phases = annotations.search if annotations else ()
        arrays = prepared.source.arrays
        structure = ModelStructure(query.model, declared, costs, arrays, query.deadline)
        self._cheapest = {x: domains[x].low for x in structure.tasks}
        self._cheapest |= {
            x: domains[x].low if c > 0 else domains[x].high for x, c in costs.items()
        }
        ways = ways_to_keep(structure, {x for phase in phases for x in phase.variables})
        self._kinds = NeighbourhoodKinds(structure, self._random)
        self.bandit = NeighbourhoodBandit(ways)
        for name, kind in self._kinds.by_name.items():
            self.bandit.add(name, kind)
        if sum(len(scope) ** 2 for scope in structure.scopes) <= parameters.LNS_MAX_DECOMPOSED:
            graph = prepared.graph()
            tree = graph.min_fill(query.deadline)
            if 0 < tree.width < parameters.LNS_MAX_BAG_SHARE * len(graph.vertices):
                self.bandit.add("clusters", self._kinds.of_clusters(tree))

    def _attempt(self, arm: NeighbourhoodArm) -> Pausable[bool]:
        """Searches one neighbourhood. Returns whether that proves the best solution optimal."""
        query, repair, random = self.query, self._repair, self._random
        freed = arm.freed(self._current, query.deadline)
        kept = arm.way.literals(self._current, set(freed))
        random.shuffle(kept)
        query.deadline.spend(6000 + 100 * len(kept))
        self._is_greedy, self._is_exact = random.random() < parameters.LNS_GREEDY_SHARE, True
        self._aim()
        is_stuck = self._failures >= parameters.LNS_SIDEWAYS_AFTER
        is_sideways = is_stuck and random.random() < parameters.LNS_SIDEWAYS_SHARE
        if is_sideways:
            self._scramble(freed)
        if not repair.enter():
            return True
        bound = self.below(self._cost + is_sideways)
        # A bound that comes first makes propagation refuse, and so free, what stands in its way.
        if random.random() < parameters.LNS_BOUND_FIRST_SHARE:
            is_open = repair.keep(bound)
            repair.keep(kept)
        else:
            repair.keep(kept)
            is_open = repair.keep(bound)
        state = (yield from self._descend()) if is_open else REFUTED
        repair.leave()
        arm.resize(state == REFUTED)
        return state == REFUTED and not kept and self._is_exact and self._cost == query.upper_bound

    def _aim(self) -> None:
        """Sets the values to try first: the current ones, or if greedy, cheap and early ones."""
        branching = self._repair.search.branching
        branching.follow(self._current)
        for x, value in self._cheapest.items() if self._is_greedy else ():
            branching.prefer(x, value)
        self.query.deadline.spend(5 * len(self._current) + 10 * len(self._cheapest))

    def _scramble(self, freed: list[int]) -> None:
        """Gives the freed variables random values to try first."""
        for x in freed:
            domain = self.query.model.domains[x]
            self._repair.search.branching.prefer(x, domain.at(self._random.randrange(domain.size)))
        self.query.deadline.spend(200 * len(freed))

    def _descend(self) -> Pausable[int]:
        """Finds ever better solutions in the neighbourhood. Returns REFUTED or PAUSED."""
        repair, search = self._repair, self._repair.search
        conflicts = parameters.LNS_CONFLICTS + int(parameters.LNS_CONFLICT_GROWTH * self._failures)
        end, step = search.backtracks + conflicts, 0
        while search.backtracks < end:
            state = repair.explore(end - search.backtracks, parameters.LCG_STRIDE)
            if state == REFUTED:
                return REFUTED
            if state == SOLUTION:
                self._move_to(repair.solution)
                # A solution may be only just below its bound, so the bounds fall ever faster.
                self._is_exact, bound = step == 0, self.below(self._cost - step)
                if not (repair.keep(bound) or repair.keep(self.below(self._cost))):
                    return REFUTED
                step = 3 * step + 1
            yield from self._pause()
        return PAUSED

    def _move_to(self, solution: list[int]) -> None:
        query, before = self.query, self.query.best
        assert query.objective is not None
        self._current = solution[: len(query.model.domains)]
        self._cost = query.objective.cost(self._current)
        query.deadline.spend(40 * len(solution))
        query.add_solution(self._current)
        if query.best is not before:
            self._best = query.best
        self._aim()

"""The strategy that finds and improves solutions by local search. It proves nothing."""

from __future__ import annotations

from random import Random

from tdsolve import parameters
from tdsolve._native.pausing import Pausable
from tdsolve.errors import LimitError
from tdsolve.local_search.moves import Mover
from tdsolve.local_search.network import ViolationNetwork
from tdsolve.local_search.walks import Annealing, Walk, WeightingWalk
from tdsolve.solving.strategies.base import GeneratorStrategy, Steps

_TEMPERATURES = 50  # of one run of annealing


class LocalSearch(GeneratorStrategy):
    """Local search on the violations of the constraints, in runs that grow longer.

    Constraint weighting looks for the first solution. After that each run starts from the query's
    best one, by weighting or, on a sum, by annealing: whichever has made less effort for its
    successes. The strategy keeps its weight only while it makes progress.
    """

    name = "local"
    is_complete = False

    def work(self) -> Steps:
        query = self.query
        self.weight = parameters.LOCAL_MAX_WEIGHT
        self._random = Random(query.options.seed)
        self._effort = self._progress_at = 0.0  # its own effort: so far, and at its last progress
        mover = self._set_up()
        self._network, self._fewest_violated = mover.network, mover.network.count
        weighting = WeightingWalk(mover)
        start = mover.first_values(self._random)
        for x, value in query.hint.items():
            start[x] = value if value in query.model.domains[x] else start[x]
        weighting.start(start)
        walks: list[Walk] = [weighting]
        if len(mover.network.cost_terms) == 1:
            walks.insert(0, Annealing(mover))
        used, credit = dict.fromkeys(walks, 0.0), dict.fromkeys(walks, 1.0)
        length = parameters.LOCAL_FIRST_RUN
        while True:
            best = self._best()
            walk = weighting if best is None else min(walks, key=used.__getitem__)
            walk.start(best)
            progress_before = self._progress_at
            if isinstance(walk, Annealing):
                yield from self._anneal(walk, length)
            else:
                weighting.noise = self._draw(parameters.WEIGHTING_NOISE)
                yield from self._run(weighting, length, until_solution=best is None)
            if best is not None:
                credit[walk] = 0.5 * credit[walk] + 0.1 + (self._progress_at > progress_before)
                used[walk] += length / credit[walk]
            length *= parameters.LOCAL_RUN_GROWTH

    def _set_up(self) -> Mover:
        query, prepared = self.query, self.query.prepared
        model, objective, terms = query.model, query.objective, []
        if objective is not None:
            if objective.combine == "minimum":
                model, objective = prepared.with_objective_variable(query.deadline)
            terms = [objective.coefficients]
            if objective.combine == "maximum":
                terms = [{x: coefficient} for x, coefficient in objective.coefficients.items()]
        annotations, declared = prepared.source.annotations, prepared.presolved.declared
        if annotations is not None:
            declared = annotations.introduced.start
        network = ViolationNetwork(model, declared, terms, query.options.seed, query.deadline)
        self._lows = [domain.low for domain in model.domains]
        sizes = map(len, [measure.variables for measure in network.measures])
        self._check_work = 300 * network.constraints + 30 * sum(sizes)
        return Mover(network, prepared.source.arrays)

    def _best(self) -> list[int] | None:
        best = self.query.best
        return best and best + self._lows[len(best) :]

    def _draw(self, limits: tuple[float, float]) -> float:
        return float(limits[0] * (limits[1] / limits[0]) ** self._random.random())

    def _anneal(self, annealing: Annealing, effort: float) -> Pausable[None]:
        """Cools geometrically, between temperatures that are set by what the moves cost."""
        annealing.temperature = 0.0
        annealing.price_violations(1e18)
        yield from self._run(annealing, effort / _TEMPERATURES)
        unit = annealing.typical_rise()
        annealing.start(None)
        annealing.price_violations(unit * parameters.LOCAL_VIOLATION_PRICE)
        first = self._draw(parameters.LOCAL_FIRST_TEMPERATURE)
        last = self._draw(parameters.LOCAL_LAST_TEMPERATURE)
        for stage in range(_TEMPERATURES):
            annealing.temperature = unit * first * (last / first) ** (stage / (_TEMPERATURES - 1))
            yield from self._run(annealing, effort / _TEMPERATURES)

    def _run(self, walk: Walk, effort: float, until_solution: bool = False) -> Pausable[None]:
        query, deadline = self.query, self.query.deadline
        end = self._effort + effort
        while self._effort < end and not (until_solution and query.best is not None):
            before = deadline.effort
            # A stride ends with at most one solution, whose check must be a small part of it.
            stride = max(parameters.SEARCH_STRIDE, 5 * self._check_work)
            left = deadline.work_after(end - self._effort) - deadline.work
            found = walk.run(query.upper_bound, min(stride, left) + 1)
            if found is not None:
                self._report(found)
            deadline.spend(500)
            self._effort += deadline.effort - before
            violated = self._network.violated.size
            if found is not None or (query.best is None and violated < self._fewest_violated):
                self._progress_at, self._fewest_violated = self._effort, violated
            self._set_weight()
            yield

    def _report(self, values: list[int]) -> None:
        model = self.query.model
        self.query.deadline.spend(self._check_work)
        pairs = zip(values, model.domains, strict=False)
        is_within = all(value in domain for value, domain in pairs)
        if not is_within or model.constraints.first_violated(values) is not None:
            raise LimitError("local search has no true measure of some constraint")
        self.query.add_solution(values)

    def _set_weight(self) -> None:
        patience = parameters.LOCAL_PATIENCE
        if self.query.best is not None:
            patience += parameters.LOCAL_EARNED_PATIENCE * self._progress_at
        decay = (1 + (self._effort - self._progress_at) / patience) ** 2
        self.weight = max(parameters.LOCAL_MAX_WEIGHT / decay, parameters.LOCAL_MIN_WEIGHT)

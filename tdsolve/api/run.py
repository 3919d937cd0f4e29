"""One run on a model: it prepares the model, and gives the task to a strategy."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import chain, islice
from random import Random
from typing import Any

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve._native.memory import OutOfMemory
from tdsolve.api.findings import Findings
from tdsolve.api.watcher import GapReached, ObjectiveWatcher, StopRequested
from tdsolve.errors import LimitError
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model
from tdsolve.model.objective import Objective
from tdsolve.parallel import WorkersDied
from tdsolve.parallel.strategy import client_for, strategy_on_workers
from tdsolve.rewrite.builder import Infeasible
from tdsolve.solving.controls import NO_CONTROLS, Controls
from tdsolve.solving.log import log
from tdsolve.solving.memory import Allowance
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import PreparedModel, Task, flatten_model, presolve_model
from tdsolve.solving.query import Query
from tdsolve.solving.ranked import model_for_rank
from tdsolve.solving.strategies.first_search import FirstSearch
from tdsolve.solving.strategies.registry import strategy_for

_MOST_MARGINALS = 1 << 20
_BYTES_PER_MARGINAL = 300  # with its copies
_BYTES_PER_SAMPLED_VALUE = 60


class Run(Findings):
    """One task on one model, from its preparation to its checked answer.

    The tasks raise TimeUp at the deadline, and OutOfMemory when the memory runs out.

    Once `solve` has a solution, it no longer raises for a lack of memory: it returns, with the
    error in `stopped_by`.
    """

    def __init__(
        self,
        model: Model,
        options: Options,
        deadline: Deadline | None = None,
        controls: Controls = NO_CONTROLS,
    ) -> None:
        if model.annotations and model.annotations.hint and not controls.hint:
            controls = controls._replace(hint=dict(model.annotations.hint))
        super().__init__(model, options, controls)
        self.deadline = deadline or Deadline(options.time_limit)
        self._allowance = Allowance(model, options.memory_limit)
        self.deadline.memory = self._allowance.watch()
        self.stopped_by: LimitError | WorkersDied | None = None
        self._report: Callable[[int], object] = lambda objective: None

    def _flattened(self, task: Task, model: Model) -> PreparedModel:
        """`model` is the source, or one that has some of its solutions."""
        fixed = {x: Domain.of([model.domains[x].low]) for x in self.hidden if model.domains[x]}
        model = model.with_domains({**fixed, **self.controls.given})
        log(
            "looking for %s: %d variables, %d constraints",
            task.value,
            len(model.domains),
            len(model.constraints),
        )
        return flatten_model(model, task, self.options, self.deadline)

    def _start_query(self, flat: PreparedModel) -> Query:
        prepared = presolve_model(flat, self.options, self.deadline)
        self._allowance.prepared = self.deadline.memory.measure()
        log(
            "%.3f s: presolve leaves %d constraints",
            self._seconds(),
            len(prepared.model.constraints),
        )
        return self._new_query(prepared)

    def _new_query(self, prepared: PreparedModel) -> Query:
        query = Query(prepared, self.options, self.deadline)
        watcher = None
        if query.objective:
            watcher = ObjectiveWatcher(query, self._incumbent, self.controls.gap, self._report)
        self.query, self._watcher = query, watcher
        return query

    def _start_listing(self) -> Query:
        return self._start_query(self._flattened(Task.LIST, self.source))

    def _is_answered_at_once(self, flat: PreparedModel) -> bool:
        """Tries a short search before presolve, where that suits the task."""
        if self.options.follows_annotations(flat.source):
            return False
        # Building another engine could cost far more than the search may.
        if not (FirstSearch.suits(flat.task, self.options) and flat.has_engine):
            return False
        self.query = Query(flat, self.options, self.deadline)
        self.strategy = search = FirstSearch(self.query)
        with suppress(MemoryError, OutOfMemory):  # presolve may leave a model that fits
            search.attempt()
        search.release()
        if self.query.finished:
            return True
        self._earlier_figures.update(search.statistics())
        self.query = self.strategy = None
        return False

    def _is_answered_by_hint(self, query: Query) -> bool:
        """Tries a short search around the query's hint."""
        from tdsolve.solving.strategies.hint import HintSearch

        self.strategy = search = HintSearch(query)
        with suppress(MemoryError, OutOfMemory):
            search.attempt()
        search.release()
        if not query.finished:
            self._earlier_figures.update(search.statistics())
            self.strategy = None
        return query.finished

    @contextmanager
    def _within_memory(self) -> Iterator[None]:
        """Applies the memory limit. If that stops the block, it frees memory for the report."""
        try:
            with self.deadline.memory.counting():
                yield
        except OutOfMemory:
            if self.strategy:
                self.strategy.release()
            raise

    def _answer(self, task: Task, model: Model, hint: Mapping[int, int] | None = None) -> None:
        try:
            with client_for(self.options, self.deadline) as client, self._within_memory():
                flat = self._flattened(task, model)
                if hint:
                    query = self._start_from_hint(flat, hint)
                elif self._is_answered_at_once(flat):
                    return
                else:
                    query = self._start_query(flat)
                del flat  # it may hold an engine that presolve has made useless
                if not (hint and query.finished):
                    self.strategy = strategy_on_workers(query, client)
                    self.strategy.step()
        except Infeasible:  # preparation has refuted the model
            pass

    def _start_from_hint(self, flat: PreparedModel, hint: Mapping[int, int]) -> Query:
        """A query with the hint, and with any solution that lies near it.

        The hint is tried before presolve, which may rule out the very solution that it describes.
        """
        first = self._new_query(flat)
        first.set_hint(hint)
        if self._is_answered_by_hint(first):
            return first
        log("%.3f s: the hint gave %s solution", self._seconds(), "a" if first.best else "no")
        self._incumbent = self.best()[0]
        if first.best is not None and self._incumbent is not None:
            hint = dict(enumerate(first.best)) | dict(enumerate(self._incumbent))
        query = self._start_query(flat)
        query.set_hint(hint)
        if first.best is not None and query.prepared is flat:
            query.add_solution(first.best)
        elif first.best is not None and not self._is_answered_by_hint(query) and query.best is None:
            assert self._watcher is not None
            query.upper_bound = self._watcher.incumbent_cost
            query.raise_lower_bound(query.lower_bound)
        return query

    def solve(self, on_improvement: Callable[[tuple[int, ...]], object] | None = None) -> None:
        """Finds a solution, or with an objective a best one.

        `on_improvement` gets a better solution's costs, up to the objective in hand. It may call
        `best`, `bound` and `statistics`. If it returns true, the run ends unfinished, as it does
        within the gap.
        """
        try:
            if self.source.objective:
                self._optimise(self.source.objective, on_improvement or (lambda costs: None))
            else:
                self.decide()
        except StopRequested:
            pass
        except (LimitError, WorkersDied) as error:
            if not self._has_solution():
                raise
            error.__context__ = None
            self.stopped_by = error.with_traceback(None)
        finally:
            method = self.strategy.name if self.strategy else "presolve"
            log("%.3f s: %s, by %s", self._seconds(), self.status(), method)

    def decide(self) -> None:
        """Finds any solution, whatever its objective."""
        self._answer(Task.DECIDE, self.source, self.controls.hint)
        self.finished = True

    def _optimise(self, objective: Objective, report: Callable[[tuple[int, ...]], object]) -> None:
        earlier: tuple[int, ...] = ()  # the values of the objectives that are done
        stage, is_proved = self.source, True
        self._report = lambda value: report((*earlier, value))
        for rank in range(1 + len(objective.tie_breakers)):
            if rank:
                self._first_bound = self.bound()
                best = self._incumbent = self.best()[0]
                if best is None:
                    self._first_bound = None
                    break
                self.query = self._watcher = None
                stage, earlier = (
                    model_for_rank(self.source, rank, best),
                    objective.costs(best)[:rank],
                )
            try:
                self._answer(Task.OPTIMISE, stage, None if rank else self.controls.hint)
            except GapReached:
                is_proved = False
        self.finished = is_proved

    def count(self) -> None:
        self._answer(Task.COUNT, self.source)
        self.finished = True

    def solutions(self, projection: Collection[int] | None = None) -> Iterator[list[int]]:
        annotations = self.source.annotations
        if projection is None and annotations and self.source.projection is not None:
            # Solutions that differ only in introduced variables are one.
            projection = self.source.projection.difference(annotations.introduced)
        with suppress(Infeasible):
            # Past the first solution the limit is left to the strategy's own budget, since the
            # process then also grows by whatever the caller keeps.
            with self._within_memory():
                plain = replace(self.source, weights=[], projection=None)
                query = self._start_query(self._flattened(Task.LIST, plain))
                self.strategy = strategy_for(self.options.method, query)
                found = self.strategy.solutions(projection)
                first = list(islice(found, 1))
            for values in chain(first, found):
                yield self.checked(values)
                self.deadline.check()
        self.finished = True

    def marginals(self) -> list[dict[int, Any]]:
        """For each declared variable, the number of solutions with each of its values.

        With weights, it is the probability of each value. All are 0 if the weighted count is.
        """
        found: dict[int, dict[int, Any]] = {}
        with suppress(Infeasible), self._within_memory():
            query = self._start_listing()
            sizes = [
                domain.size for domain in query.model.domains[: query.prepared.presolved.declared]
            ]
            values = sum(min(size, _MOST_MARGINALS) for size in sizes)
            self._allowance.expect_answer(query, _BYTES_PER_MARGINAL * values)
            self.strategy = strategy_for(self.options.method, query)
            is_weighted = bool(self.source.weights)
            found = self.strategy.probabilities() if is_weighted else self.strategy.marginals()
        marginals = [self._marginal(x, found.get(x)) for x in range(len(self.source.domains))]
        self.finished = True
        return marginals

    def _marginal(self, x: int, found: dict[int, Any] | None) -> dict[int, Any]:
        """An interval domain lists only the values that are in a solution."""
        declared, total = self.source.domains[x], self.counted()
        is_weighted = bool(self.source.weights)
        if found is None and self.query and (self.weighted_count() if is_weighted else total):
            domain = self.query.model.domains[x]
            if domain.size > _MOST_MARGINALS:
                raise LimitError(f"{self.source.names[x]} has too many values to list marginals")
            found = dict.fromkeys(domain, 1 / domain.size if is_weighted else total // domain.size)
        self.deadline.spend(
            100 * len(found or ()) + 10 * min(declared.size, parameters.LARGEST_LISTED)
        )
        zero = 0.0 if is_weighted else 0
        zeros = dict.fromkeys(declared, zero) if declared.size <= parameters.LARGEST_LISTED else {}
        return zeros | {value: number for value, number in sorted((found or {}).items()) if number}

    def samples(self, count: int) -> Iterator[list[int]]:
        """Independent solutions, by weight or exactly uniform. There are none if the count is 0."""
        random = Random(self.options.seed)
        if self.source.projection is not None and not self.source.weights:
            yield from self._projected_samples(self.source.projection, count, random)
            self.finished = True
            return
        with suppress(Infeasible):
            with self._within_memory():
                query = self._start_listing()
                size = _BYTES_PER_SAMPLED_VALUE * count * (len(query.model.domains) + 10)
                self._allowance.expect_answer(query, size)
                self.strategy = strategy_for(self.options.method, query)
                free = [] if self.source.weights else query.prepared.presolved.free_variables()
                drawn = self.strategy.samples(count, random)
            for values in drawn:
                for x in free:
                    domain = query.model.domains[x]
                    values[x] = domain.at(random.randrange(domain.size))
                yield self.checked(values)
                self.deadline.check()
        self.finished = True

    def _projected_samples(
        self, projection: Collection[int], count: int, random: Random
    ) -> list[list[int]]:
        from tdsolve.api.projected_samples import projected_samples

        model = self.source.with_domains(self.controls.given)
        options = replace(self.options, workers=1, scheduler=None, ignore_unconstrained=False)

        def run_on(domains: dict[int, Domain]) -> Run:
            return Run(model.with_domains(domains), options, self.deadline)

        return projected_samples(run_on, projection, count, random)

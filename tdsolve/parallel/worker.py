"""A worker: it takes a request, works on its task for a time slice, and responds.

A task's result depends only on the worker's input and the task. A worker merely keeps a task's
progress from one request to the next, so any other worker can take the task over.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from time import sleep, thread_time
from typing import NamedTuple, TypeAlias

from tdsolve._native.deadline import Deadline
from tdsolve._native.memory import MemoryWatch
from tdsolve.errors import LimitError
from tdsolve.model.scaled_float import ScaledFloat
from tdsolve.parallel.cubes.splitter import Splitter
from tdsolve.parallel.cubes.subproblem import Cube, CubeSolver, CubeSplit, WorkerInput
from tdsolve.parallel.portfolio import PortfolioEntry
from tdsolve.rewrite.builder import Infeasible
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import Outcome, Strategy
from tdsolve.solving.strategies.registry import strategy_for


class SplitTask(NamedTuple):
    """The task of splitting the query into cubes."""

    workers: int
    all_memory: int


class CubeTask(NamedTuple):
    """The task of solving one cube."""

    cube: Cube


WorkerTask: TypeAlias = PortfolioEntry | SplitTask | CubeTask


class Request(NamedTuple):
    """A task, a time slice for it, and what the other workers have found.

    `best` and `cube_solver` come only when they are new to the worker.
    """

    task: WorkerTask
    seconds: float
    upper_bound: int | None = None
    lower_bound: int = 0
    best: list[int] | None = None
    cube_solver: CubeSolver | None = None
    keep_entry: bool = True  # False tells the worker to drop its portfolio entry


@dataclass
class Response:
    """What came of a request.

    `figures` and `seconds` (of CPU) are this request's own. The rest is the task's so far.
    """

    name: str
    seconds: float = 0.0
    figures: dict[str, int] = field(default_factory=dict)
    width: int | None = None
    best: list[int] | None = None
    lower_bound: int | None = None
    count: int = 0
    weighted_count: ScaledFloat = field(default_factory=ScaledFloat)  # once it is finished
    finished: bool = False
    declined: LimitError | None = None
    has_split: bool = False  # whether a SplitTask has ended, with a split or without
    split: CubeSplit | None = None


@dataclass
class _PausedTask:
    """A task that the worker has started, and can go on with."""

    task: WorkerTask
    strategy: Strategy
    reported: dict[str, int]  # its statistics at the last response


class Worker:
    """The state of one worker. `run` works on a request, and returns the bounds and counts found.

    Between requests it keeps two paused tasks at most: its portfolio entry, and one cube or split.
    """

    def __init__(
        self,
        worker_input: WorkerInput,
        begun: tuple[PortfolioEntry, Strategy] | None = None,
        memory: MemoryWatch | None = None,
    ) -> None:
        """A forked worker can carry on with the strategy that its parent has `begun`."""
        self._input, self._begun = worker_input, begun
        # Solutions travel without the cost variables that the parent's strategy may have added.
        parent = begun[1].query.with_cost_functions() if begun else None
        self._prepared = parent.prepared if parent else worker_input.prepared()
        self._deadline = Deadline(worker_input.seconds)
        self._deadline.memory = memory or MemoryWatch()
        self._paused: dict[bool, _PausedTask] = {}  # by whether it is the portfolio entry
        self._best: list[int] | None = None
        self._cube_solver: CubeSolver | None = None

    def run(self, request: Request) -> Response | None:
        """Returns None if it is given a cube, and has never been told how to solve one."""
        started, is_entry = thread_time(), isinstance(request.task, PortfolioEntry)
        self._best = request.best or self._best
        self._cube_solver = request.cube_solver or self._cube_solver
        if isinstance(request.task, CubeTask) and self._cube_solver is None:
            return None
        if not request.keep_entry:
            self._drop(True)
        response = Response(self._input.options.method)
        try:
            with self._deadline.memory.counting():
                if is_entry not in self._paused or self._paused[is_entry].task != request.task:
                    self._drop(is_entry)
                    self._paused[is_entry] = self._start(request.task)
                self._advance(self._paused[is_entry], request, response)
        except Infeasible:  # propagation has refuted the cube
            response.finished = True
        except LimitError as error:
            error.__context__ = None
            response.declined = error.with_traceback(None)
        if response.finished or response.declined or response.has_split:
            self._drop(is_entry)
        response.seconds = thread_time() - started
        return response

    def _drop(self, is_entry: bool) -> None:
        """Frees a task's memory now: a paused strategy is a cycle, which would wait for the GC."""
        if paused := self._paused.pop(is_entry, None):
            paused.strategy.release()

    def _start(self, task: WorkerTask) -> _PausedTask:
        begun, self._begun = self._begun, None
        if begun and begun[0] == task:
            begun[1].query.on_improvement = begun[1].query.on_bound = None
            return _PausedTask(task, begun[1], begun[1].statistics())
        if isinstance(task, PortfolioEntry):
            query = Query(self._prepared, task.applied_to(self._input.options), self._deadline)
            query.hint = self._input.hint
            return _PausedTask(task, strategy_for(task.method, query), {})
        options = replace(self._input.options, memory_limit=self._input.cube_memory)
        query = Query(self._prepared, options, self._deadline)
        if isinstance(task, SplitTask):
            return _PausedTask(task, Splitter(query, *task), {})
        assert self._cube_solver is not None
        return _PausedTask(task, self._cube_solver.strategy(query, task.cube), {})

    def _advance(self, paused: _PausedTask, request: Request, response: Response) -> None:
        strategy, query = paused.strategy, paused.strategy.query
        self._share_bounds(query, request)
        known, outcome = query.best, Outcome.PAUSED
        try:
            if not strategy.ready():
                sleep(request.seconds / 4)  # it waits for another's solution
            elif not query.finished:
                outcome = strategy.step_by_clock(request.seconds)
        finally:
            figures = strategy.statistics()
            response.name, response.width = strategy.name, figures.pop("width", None)
            response.figures = {k: n - paused.reported.get(k, 0) for k, n in figures.items()}
            paused.reported = figures
            response.best = None if query.best is known else query.best
            response.lower_bound, response.count = query.lower_bound, query.count
        response.finished, response.weighted_count = query.finished, query.weighted_count
        if isinstance(strategy, Splitter):
            response.has_split, response.split = outcome is Outcome.SPLIT, strategy.split

    def _share_bounds(self, query: Query, request: Request) -> None:
        if query.objective is None:
            return
        if self._best and not isinstance(request.task, CubeTask):
            query.add_solution(self._best)
        bound = request.upper_bound
        if bound is not None and (query.upper_bound is None or bound < query.upper_bound):
            query.best, query.upper_bound = None, bound  # that solution lies outside this cube
        query.raise_lower_bound(request.lower_bound)

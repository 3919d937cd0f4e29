"""Why a problem has no solution: a minimal set of its constraints that conflict."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from tdsolve import parameters
from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve._native.pausing import Pausable
from tdsolve.errors import LimitError
from tdsolve.model.bounds import bounds_of
from tdsolve.model.constraints.generic import Extension, Intension
from tdsolve.model.model import Model
from tdsolve.model.terms import Call, Var
from tdsolve.modelling.problem import Problem, model_of
from tdsolve.modelling.settings import plain_settings
from tdsolve.rewrite.builder import Infeasible
from tdsolve.sat.selectors import SelectorFormula
from tdsolve.solving.memory import Allowance
from tdsolve.solving.options import Options
from tdsolve.solving.prepared_model import Task, prepare
from tdsolve.solving.query import Query
from tdsolve.solving.selector_search import SelectorSearch
from tdsolve.solving.strategies.base import Outcome
from tdsolve.solving.strategies.registry import strategy_for


@dataclass(frozen=True)
class Member:
    """A constraint: its place among the problem's from 0, its XCSP element, and how to find it."""

    number: int
    kind: str
    name: str | None
    line: int | None
    variables: tuple[str, ...]


@dataclass(frozen=True)
class Explanation:
    """`status` is UNSATISFIABLE, SATISFIABLE or UNKNOWN. Only the first comes with `constraints`.

    They have no solution together. If `minimal`, they have one without any one of them.
    """

    status: str
    constraints: tuple[Member, ...]
    minimal: bool


def explain(
    problem: Problem,
    *,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    seed: int = 0,
) -> Explanation:
    """Finds constraints that conflict. At a limit it returns the smallest set so far.

    It drops constraints for as long as the rest have no solution. The objective plays no part,
    but for the tuples that its cost functions forbid, and a file's bound on it.

    >>> import tdsolve
    >>> problem = tdsolve.Problem()
    >>> x, y = problem.variable("x", range(5)), problem.variable("y", range(5))
    >>> for constraint in x < y, x != 2, y < x:
    ...     problem.add(constraint)
    >>> [member.number for member in tdsolve.explain(problem).constraints]
    [0, 2]
    """
    settings = {"time_limit": time_limit, "memory_limit": memory_limit, "seed": seed}
    options = Options(**plain_settings(settings))
    finder = MusFinder(model_of(problem), options, Deadline(options.time_limit))
    try:
        finder.run()
    except TimeUp:
        pass
    except LimitError:
        if not finder.explanation().constraints:
            raise
    return finder.explanation()


def _with_zeros(network: Model, deadline: Deadline) -> Model:
    """A UAI network, with constraints in place of its tables: each rules out one table's zeros."""
    model = replace(network.copy(), objective=None, weights=[])
    for number, table in enumerate(network.weights):
        deadline.spend(200 + 20 * len(table.entries))
        if constraint := table.zeros():
            constraint.name = f"table {number}"
            model.constraints.append(constraint)
    return model


def _with_forbidden_costs(source: Model, deadline: Deadline) -> Model:
    """The model with a constraint for what each cost function forbids, and one for the limit."""
    from tdsolve.model.cost_function import as_expression, cost_bounds, hard_part

    model, objective = replace(source.copy(), objective=None), source.objective
    assert objective is not None
    costs = [objective.arithmetic()]
    ends = zip(bounds_of(costs[0], model.domains), cost_bounds(objective.functions), strict=True)
    within = [objective.is_within_limit(sum(end)) for end in ends]
    for number, (scope, table) in enumerate(objective.functions):
        deadline.spend(500 + 200 * table.size)
        terms = tuple(map(Var, scope))
        if hard := hard_part(table):
            model.constraints.append(Extension(terms, *hard, name=f"cost function {number}"))
        if any(within) and not all(within):
            costs.append(as_expression(table, terms))
    if objective.limit is not None and not all(within):
        holds = Call(
            "gt" if objective.maximize else "lt", (Call("add", tuple(costs)), objective.limit)
        )
        model.constraints.append(Intension(holds if any(within) else 0, name="the bound"))
    return model


class MusFinder:
    """Finds a minimal unsatisfiable subset of a model's constraints, by deletion.

    `run` raises TimeUp at the deadline, and `explanation` tells what is known by then.

    Lazy clause generation, SAT and BTD take turns on each question. The first two name the
    constraints that they needed; BTD answers where those would not fit in memory.
    """

    def __init__(self, model: Model, options: Options, deadline: Deadline) -> None:
        if model.objective and model.objective.restates_weights:
            model = _with_zeros(model, deadline)
        elif model.objective and (model.objective.functions or model.objective.limit is not None):
            model = _with_forbidden_costs(model, deadline)
        self._model, self._options, self._deadline = model, options, deadline
        deadline.memory = Allowance(model, options.memory_limit).watch()
        self._conflict: list[int] | None = None
        self._finished = False
        self._refuters: list[Callable[[Sequence[int]], Pausable[list[int] | None]]] = [self._search]

    def run(self) -> None:
        model, options = self._model, self._options
        if not all(model.domains):
            self._conflict = []
        else:
            with self._deadline.memory.counting():
                # Only the list holds the formula, which is freed if it has to leave.
                arguments = model, options.memory, options.seed, self._deadline
                self._refuters.insert(0, SelectorFormula(*arguments).refute)
                self._refuters.insert(0, SelectorSearch(model, options.seed, self._deadline).refute)
                self._conflict = self._refute(range(len(model.constraints)))
                self._shrink(sorted(self._conflict or ()))
        self._finished = True

    def explanation(self) -> Explanation:
        if self._conflict is None:
            return Explanation("SATISFIABLE" if self._finished else "UNKNOWN", (), False)
        members = []
        for position in sorted(self._conflict):
            constraint = self._model.constraints[position]
            names = tuple([self._model.names[x] for x in constraint.scope()])
            members.append(
                Member(position, constraint.kind, constraint.name, constraint.line, names)
            )
        return Explanation("UNSATISFIABLE", tuple(members), self._finished)

    def _shrink(self, pending: list[int]) -> None:
        """Drops more at a time while that works. Only one that cannot go alone is needed."""
        needed: list[int] = []
        count = 1
        while pending:
            conflict = self._refute(needed + pending[count:])
            if conflict is not None:
                pending = sorted(set(conflict).difference(needed))
                self._conflict = needed + pending
                count = max(min(2 * count, len(pending) // 2), 1)
            elif count > 1:
                count = max(count // 4, 1)
            else:
                needed.append(pending.pop(0))

    def _refute(self, rows: Sequence[int]) -> list[int] | None:
        """The refuter that answers goes first the next time."""
        attempts = {refuter: refuter(rows) for refuter in self._refuters}
        while True:
            for refuter in list(self._refuters):
                end = self._deadline.effort + parameters.EXPLAIN_TURN
                try:
                    while self._deadline.effort < end:
                        next(attempts[refuter])
                except StopIteration as stop:
                    self._refuters.sort(key=lambda other: other != refuter)
                    conflict: list[int] | None = stop.value
                    return conflict
                except (LimitError, MemoryError) as error:
                    if len(self._refuters) == 1:
                        raise
                    if isinstance(error, MemoryError):  # whoever met it, the formula holds the most
                        self._refuters = [self._search]
                    else:
                        self._refuters.remove(refuter)
                    attempts = {refuter: refuter(rows) for refuter in self._refuters}
                    break

    def _search(self, rows: Sequence[int]) -> Pausable[list[int] | None]:
        options, deadline = self._options, self._deadline
        part = replace(self._model, constraints=self._model.constraints.selected(rows))
        part.objective = None
        with suppress(Infeasible):
            query = Query(prepare(part, Task.DECIDE, options, deadline), options, deadline)
            strategy = strategy_for("btd", query)
            while strategy.step(parameters.EXPLAIN_TURN / 8) is Outcome.PAUSED:
                yield
            if query.best is not None:
                return None
        return list(rows)

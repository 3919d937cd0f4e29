"""The public calls that solve and count."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from math import inf
from numbers import Real
from typing import Any, TypedDict, Unpack

from tdsolve._arguments import whole_number
from tdsolve._native.deadline import TimeUp
from tdsolve.api.findings import Status
from tdsolve.api.run import Run
from tdsolve.decomp.bagtree import BagTree
from tdsolve.decomp.decomposition import TreeDecomposition
from tdsolve.decomp.validation import fault
from tdsolve.errors import InputError, LimitError
from tdsolve.model.model import Model
from tdsolve.modelling.by_variable import ByVariable
from tdsolve.modelling.lists import members
from tdsolve.modelling.problem import Problem, model_of
from tdsolve.modelling.settings import plain_settings
from tdsolve.solving.choices import chosen_domains, hinted_values, shown_choice
from tdsolve.solving.controls import NO_CONTROLS, Controls
from tdsolve.solving.names import named, named_marginals, numbers_of
from tdsolve.solving.options import Options


class Settings(TypedDict, total=False):
    """The keyword arguments of each call. They mean what the command's flags do."""

    method: str
    decomposition: str | TreeDecomposition | None  # its nodes are the variables' names
    max_separator: int | None
    heuristic: str | None
    consistency: str | None
    time_limit: float | None  # seconds
    memory_limit: int | str | None  # bytes, or a size such as "2G"
    workers: int | None  # processes for `solve` and `count`; one by default
    scheduler: Any  # for `solve` and `count`: the address of a Dask scheduler, or a Client
    seed: int
    ignore_unconstrained: bool
    given: Mapping[Any, Any] | None  # for each of some variables or names, a value or a set of them


class SolveSettings(Settings, total=False):
    """The keyword arguments of `solve`."""

    hint: Mapping[Any, Any] | Result | None  # values to start from
    gap: float | None  # stop once the optimum is proved to be within this share of the objective
    on_solution: Callable[[Result], object] | None  # it returns True to stop the run


class CountSettings(Settings, total=False):
    """The keyword arguments of `count`."""

    project: Iterable[Any] | None


@dataclass(frozen=True)
class Result:
    """`status` is SATISFIABLE, UNSATISFIABLE, OPTIMUM FOUND or UNKNOWN.

    `solution` maps names to values, and `objective` is its cost. None is better than `bound`.
    If a file's costs have decimals, these numbers are `decimal.Decimal`.
    A result is true if it has a solution.

    If the choices in `given` have no solution, `conflict` is a part of them that has none either.
    If `conflict_is_minimal`, it has one without any one of those.
    """

    status: Status
    solution: ByVariable[Any] | None
    objective: int | None
    bound: int | None
    statistics: dict[str, Any]
    objectives: tuple[int, ...] = field(repr=False)  # of ranked objectives, in order
    conflict: ByVariable[Any] | None = field(default=None, repr=False)
    conflict_is_minimal: bool = field(default=False, repr=False)

    def __bool__(self) -> bool:
        return self.solution is not None

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier release has no `objectives`."""
        objectives = () if state["objective"] is None else (state["objective"],)
        vars(self).update({"objectives": objectives, **state})


def solve(problem: Problem, **settings: Unpack[SolveSettings]) -> Result:
    """Finds a solution, or a best one. At the time limit it returns what it has.

    `given` restricts variables for this call alone, and search starts from the values in `hint`.
    `on_solution` gets a Result for each better solution, and returns True to stop the run. With a
    `gap`, the run stops once the optimum is known to be within that share of the objective.

    >>> import tdsolve
    >>> problem = tdsolve.Problem()
    >>> x = problem.variable("x", range(10))
    >>> problem.add(x * x == 49)
    >>> tdsolve.solve(problem, time_limit=10).solution
    {'x': 7}
    """
    run, result = run_solver(problem, settings)
    has_conflict = run.controls.given and result.status == "UNSATISFIABLE"
    return _with_conflict(result, run) if has_conflict else result


def run_solver(problem: Problem, settings: SolveSettings) -> tuple[Run, Result]:
    """`solve`, short of looking for the choices that conflict."""
    callback = _SolutionCallback(settings.pop("on_solution", None))
    hint, gap = settings.pop("hint", None), _checked_gap(settings.pop("gap", None))
    hinted = hinted_values(model_of(problem), hint.solution if isinstance(hint, Result) else hint)
    start = _warm_start(problem)
    if hint is None and settings.get("method", "auto") == "auto":
        hinted = dict(enumerate(start))
    run = _run(problem, settings, Controls(hint=hinted, gap=gap))
    with suppress(TimeUp):
        run.solve(lambda costs: callback.stops_at(run))
    if run.source.objective is None and run.status() == "SATISFIABLE":
        callback.stops_at(run)
    if callback.error:
        raise callback.error
    best = run.best()[0]
    if best is not None:
        problem._last_solved = problem._revision(), start, best
    return run, _result(run, best)


def _warm_start(problem: Problem) -> Sequence[int]:
    """The last solution from before the problem's last change, so that a repeated call repeats."""
    if problem._last_solved is None:
        return ()
    revision, start, solution = problem._last_solved
    return start if revision == problem._revision() else solution


def _with_conflict(result: Result, run: Run) -> Result:
    from tdsolve.api.conflict import ConflictFinder

    finder, model = ConflictFinder(run), run.source
    finder.shrink()
    choices = finder.choices.items()
    conflict = ByVariable((model.names[x], shown_choice(model, x, each)) for x, each in choices)
    return replace(result, conflict=conflict, conflict_is_minimal=finder.is_minimal)


class _SolutionCallback:
    """The user's `on_solution`. Its `error` is kept until the search has ended, since a strategy
    would take a LimitError or a MemoryError for its own.
    """

    def __init__(self, function: Callable[[Result], object] | None) -> None:
        if function is not None and not callable(function):
            raise InputError(f"on_solution is a function of a Result, not {function!r:.50}")
        self._function = function
        self.error: Exception | None = None

    def stops_at(self, run: Run) -> bool:
        if self._function is None:
            return False
        result = _result(run, run.best()[0])
        try:
            answer = self._function(result)
        except StopIteration:
            return True
        except Exception as error:
            self.error = error
            return True
        # Any other value may be an accident, such as what `file.write` returns.
        return type(answer).__name__ in ("bool", "bool_") and bool(answer)


def _checked_gap(gap: Any) -> float:
    if gap is not None and not (isinstance(gap, Real) and 0 <= float(gap) < inf):
        raise InputError(f"the gap is a share of the objective, such as 0.01, not {gap!r:.50}")
    return float(gap or 0)


def _result(run: Run, values: list[int] | None) -> Result:
    solution = None if values is None else ByVariable(named(run.source, values, set(run.hidden)))
    costs = run.numbers(run.costs(values))
    objective, bound = next(iter(costs), None), run.number(run.bound())
    return Result(run.status(), solution, objective, bound, run.statistics(), costs)


def count(problem: Problem, **settings: Unpack[CountSettings]) -> int | Any:
    """The exact number of solutions, as an int. Raises LimitError at the time limit.

    If the problem has weights, it is the total weight of the solutions, as a `decimal.Decimal`.
    With `project` (variables, or their names), it counts those of their assignments that are part
    of a solution, and does not list them.
    """
    project = settings.pop("project", None)
    run = _run(problem, settings)
    if project is not None:
        run.source.projection = frozenset(numbers_of(run.source, _names(project)))
    with _in_time("the count was complete"):
        run.count()
    return run.weighted_count().decimal() if run.source.weights else run.counted()


def marginals(problem: Problem, **settings: Unpack[Settings]) -> ByVariable[dict[Any, Any]]:
    """For each variable's name, the exact number of solutions with each of its values.

    If the problem has weights, it is the probability of each value, as a float.
    Raises LimitError at the time limit.
    """
    run = _run(problem, settings)
    with _in_time("the marginals were complete"):
        return ByVariable(named_marginals(run.source, run.marginals(), run.hidden_by(None)))


def sample(problem: Problem, n: int = 1, **settings: Unpack[Settings]) -> list[ByVariable[Any]]:
    """Draws n independent, exactly uniform solutions; one seed always draws the same.

    If the problem has weights, a solution is drawn in proportion to its weight.
    The list is empty if there is no solution. Raises LimitError at the time limit.
    """
    n = whole_number("the number of samples", n, 0)
    run = _run(problem, settings)
    hidden = run.hidden_by(None)
    with _in_time("the samples were drawn"):
        return [ByVariable(named(run.source, values, hidden)) for values in run.samples(n)]


def solutions(
    problem: Problem,
    *,
    limit: int | None = None,
    project: Iterable[Any] | None = None,
    **settings: Unpack[Settings],
) -> Iterator[ByVariable[Any]]:
    """Yields each solution once, up to `limit` of them. Raises LimitError at the time limit.

    With `project` (variables, or their names), it yields each of their assignments that is part of
    a solution. The objective plays no part.
    """
    if limit is not None:
        limit = whole_number("the limit", limit, 0)
    run = _run(problem, settings)
    shown = None if project is None else numbers_of(run.source, _names(project))
    hidden = run.hidden_by(shown)

    def stream() -> Iterator[ByVariable[Any]]:
        with _in_time("all solutions were listed"):
            for values in run.solutions(shown):
                yield ByVariable(named(run.source, values, hidden))

    return islice(stream(), limit)


@contextmanager
def _in_time(what: str) -> Iterator[None]:
    try:
        yield
    except TimeUp:
        raise LimitError(f"the time limit passed before {what}") from None


def _names(items: Any) -> Iterator[str]:
    for item in members(items):
        if isinstance(item, str):
            yield item
        elif hasattr(item, "name"):
            yield item.name
        elif item is not None:  # None is a cell that an array leaves out
            raise InputError(f"cannot project on {item!r}: it is not a variable")


def _run(problem: Problem, settings: Settings, controls: Controls = NO_CONTROLS) -> Run:
    model = model_of(problem)
    for name in settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    given = chosen_domains(model, settings.pop("given", None))
    chosen = plain_settings(settings)
    if isinstance(chosen.get("decomposition"), TreeDecomposition):
        chosen["tree"] = _tree_over(model, chosen.pop("decomposition"))
    return Run(model.copy(), Options(**chosen), controls=controls._replace(given=given))


def _tree_over(model: Model, decomposition: TreeDecomposition) -> BagTree:
    bags = [sorted(bag) for bag in decomposition._bags_over(list(model.names))]
    tree = BagTree(bags, list(decomposition._tree.parent))
    cause = fault(len(model.names), model.scopes(), bags, tree.links(), model.names.__getitem__)
    if cause:
        raise InputError(f"the decomposition does not fit the problem: {cause}")
    return tree

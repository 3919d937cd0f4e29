"""`compile`, and the `CompiledProblem` that it returns.

Loading a compiled file, and most questions, import none of the solver.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from itertools import islice
from time import monotonic
from typing import TYPE_CHECKING, Any, TypeAlias

from tdsolve._arguments import whole_number
from tdsolve._native.deadline import Deadline
from tdsolve.diagram.compiled import MOST_LISTED, CompiledModel
from tdsolve.diagram.conflicts import minimal_conflict
from tdsolve.diagram.diagram import Diagram
from tdsolve.errors import InputError, LimitError
from tdsolve.formats.source import PathLike, checked_path, errors_located_in, read_blocks
from tdsolve.formats.tdc import format_tdc, parse_tdc
from tdsolve.model.domain import Domain
from tdsolve.modelling.by_variable import ByVariable
from tdsolve.solving.choices import VariableFinder, chosen_domains, shown_choice
from tdsolve.solving.names import named, named_marginals

if TYPE_CHECKING:
    from tdsolve.api.solve import Result
    from tdsolve.modelling.problem import Problem

Given: TypeAlias = Mapping[Any, Any] | None


def compile(
    problem: Problem,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
) -> CompiledProblem:
    """Turns a problem into a decision diagram, on which each question takes one pass.

    `method` is "auto", "btd" or "sat". At a limit it raises LimitError, which names the width and
    the constraints that cause it.

    >>> import tdsolve
    >>> problem = tdsolve.Problem()
    >>> x, y = problem.variable("x", range(4)), problem.variable("y", range(4))
    >>> problem.add(x < y)
    >>> compiled = tdsolve.compile(problem)
    >>> compiled.count(), compiled.values({"y": 2})
    (6, {'x': [0, 1], 'y': [2]})
    """
    from tdsolve.compilation.compiler import compile_model
    from tdsolve.modelling.problem import model_of
    from tdsolve.modelling.settings import plain_settings
    from tdsolve.solving.options import Options

    model = model_of(problem).copy()
    limits = plain_settings({"time_limit": time_limit, "memory_limit": memory_limit})
    options = Options(method, **limits)
    return _wrapped(compile_model(model, options, Deadline(options.time_limit)))


class CompiledProblem:
    """All the solutions of a problem, from `tdsolve.compile` or `CompiledProblem.load`.

    Each question takes the choices made so far, as `given`: a dict from variables or their names to
    a value, or to a set of values. An unknown name or value raises InputError. Choices that
    contradict each other leave no solution.

    It never changes, so any number of threads may ask it at once.
    """

    __slots__ = ("_compiled", "_finder")
    _compiled: CompiledModel
    _finder: VariableFinder

    def __init__(self) -> None:
        raise TypeError("a CompiledProblem comes from tdsolve.compile or CompiledProblem.load")

    @staticmethod
    def load(path: PathLike) -> CompiledProblem:
        """Reads a `.tdc` file. One that is cut, damaged or too new raises InputError."""
        path = checked_path(path)
        with errors_located_in(path):
            return _from_bytes(b"".join(read_blocks(path)))

    def save(self, path: PathLike) -> None:
        """Writes a `.tdc` file, whole or not at all; or for the suffix `.nnf`, a d-DNNF."""
        from tdsolve.formats.compiled_files import content_for
        from tdsolve.formats.destination import write_file

        path = checked_path(path)
        write_file(path, content_for(path, self._compiled, Deadline()))

    @property
    def statistics(self) -> dict[str, Any]:
        """Its `variables` and `auxiliaries`, its `nodes` and `arcs`, and the `method` that won."""
        return self._compiled.statistics()

    def count(self, given: Given = None) -> int:
        """The exact number of solutions."""
        total: int = self._compiled.counts(self._choices(given), Deadline()).total
        return total

    def values(self, given: Given = None) -> ByVariable[Any]:
        """For each variable's name, the list of its values that are in some solution.

        More than 16,384 consecutive integers come as a `range`.
        """
        model, found = self._compiled.declared, self._compiled.values(self._choices(given))
        if Domain in set(map(type, found)):
            found = list(map(_listed, model.names, found))
        values: ByVariable[Any] = ByVariable(zip(model.names, found, strict=True))
        for x in model.symbolic:
            values[model.names[x]] = [model.symbols[value] for value in found[x]]
        return values

    def marginals(self, given: Given = None) -> ByVariable[dict[Any, int]]:
        """For each variable's name, the exact number of solutions with each of its values."""
        marginals = self._compiled.marginals(self._choices(given), Deadline())
        return ByVariable(named_marginals(self._compiled.declared, marginals, ()))

    def sample(self, n: int = 1, given: Given = None, *, seed: int = 0) -> list[ByVariable[Any]]:
        """Draws n independent, exactly uniform solutions, or none if there is none."""
        n, seed = whole_number("the number of samples", n, 0), whole_number("the seed", seed)
        drawn = self._compiled.samples(n, self._choices(given), seed, Deadline())
        return list(map(self._named, drawn))

    def solutions(
        self, given: Given = None, *, limit: int | None = None
    ) -> Iterator[ByVariable[Any]]:
        """Yields each solution once, up to `limit` of them."""
        limit = None if limit is None else whole_number("the limit", limit, 0)
        found = self._compiled.solutions(self._choices(given), Deadline())
        return map(self._named, islice(found, limit))

    def best(self, given: Given = None, *, costs: Mapping[Any, Any] | None = None) -> Result:
        """A best solution by the problem's objective, or any solution if it has none.

        `costs` replace the objective. They map variables or names to a price for some of their
        values, and the total is minimised. If a price has decimals, the total is a `Decimal`.
        """
        from tdsolve.api.prices import price_list
        from tdsolve.api.solve import Result

        compiled, choices, started = self._compiled, self._choices(given), monotonic()
        prices = None if costs is None else price_list(compiled.declared, costs)
        values = compiled.best(choices, None if prices is None else prices.units, Deadline())
        statistics = {"method": "compiled", "seconds": round(monotonic() - started, 6)}
        if values is None:
            conflict = self._conflict(compiled.diagram, choices) if choices else None
            return Result(
                "UNSATISFIABLE", None, None, None, statistics, (), conflict, bool(choices)
            )
        totals: tuple[Any, ...] = ()
        if prices is not None:
            totals = (prices.total(values),)
        elif compiled.objective:
            totals = tuple(
                [each.number(each.value(values)) for each in compiled.objective.ranked()]
            )
        if not totals:
            return Result("SATISFIABLE", self._named(values), None, None, statistics, ())
        return Result(
            "OPTIMUM FOUND", self._named(values), totals[0], totals[0], statistics, totals
        )

    def why_not(self, variable: Any, value: Any, given: Given = None) -> ByVariable[Any] | None:
        """A minimal part of `given` that rules the value out; None if the value is possible.

        It is empty if the problem alone rules the value out. Without any one of its choices, the
        others would allow the value.
        """
        if not isinstance(variable, Hashable):
            raise InputError(f"expected a variable or its name, not {variable!r:.50}")
        wanted = self._compiled.diagram.restricted(self._choices({variable: value}))
        return self._conflict(wanted, self._choices(given))

    def _conflict(self, diagram: Diagram, choices: dict[int, Domain]) -> ByVariable[Any] | None:
        model, needed = self._compiled.declared, minimal_conflict(diagram, choices)
        if needed is None:
            return None
        return ByVariable({model.names[x]: shown_choice(model, x, choices[x]) for x in needed})

    def _choices(self, given: Given) -> dict[int, Domain]:
        return chosen_domains(self._compiled.declared, given, self._finder)

    def _named(self, values: list[int]) -> ByVariable[Any]:
        model = self._compiled.declared
        return ByVariable(named(model, values[: len(model.names)]))

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_bytes, (format_tdc(self._compiled),)

    def __repr__(self) -> str:
        return "<CompiledProblem: {variables} variables, {nodes} nodes>".format(**self.statistics)


def _wrapped(compiled: CompiledModel) -> CompiledProblem:
    problem = CompiledProblem.__new__(CompiledProblem)
    problem._compiled, problem._finder = compiled, VariableFinder(compiled.declared)
    return problem


def _from_bytes(content: bytes) -> CompiledProblem:
    return _wrapped(parse_tdc(content))


def _listed(name: str, values: list[int] | Domain) -> Any:
    if not isinstance(values, Domain):
        return values
    if len(values.ranges) == 1:
        return range(values.low, values.high + 1)
    if values.size > MOST_LISTED:
        raise LimitError(f"{name} has too many values to list")
    return list(values)

"""Interval variables, and `noOverlap` and `cumulative` on them or on plain terms."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias, cast

from tdsolve._arguments import is_collection
from tdsolve.errors import InputError
from tdsolve.model.bounds import bounds_of
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.generic import Intension
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.model import check_name
from tdsolve.model.symbols import encode_symbols, is_symbolic
from tdsolve.model.terms import Terms
from tdsolve.modelling.base_problem import BaseProblem
from tdsolve.modelling.expression import Expression, Global, Operand, integer
from tdsolve.modelling.lists import aligned, aligned_terms, flattened, unordered
from tdsolve.modelling.lowering import Lowering

_Part: TypeAlias = "Operand | Iterable[int]"
_Term: TypeAlias = Expression | int


class _Parts(NamedTuple):
    """The terms of an interval variable, where a constant is a plain int."""

    start: _Term
    size: _Term
    end: _Term
    presence: _Term


class IntervalVariable:
    """A task that runs from `start` until just before `end`, unless its `presence` is 0."""

    __slots__ = ("_name", "_parts")

    def __init__(self, name: str, parts: _Parts) -> None:
        self._name, self._parts = name, parts

    @property
    def name(self) -> str:
        return self._name

    @property
    def start(self) -> Expression:
        return _expression(self._parts.start)

    @property
    def size(self) -> Expression:
        return _expression(self._parts.size)

    @property
    def end(self) -> Expression:
        return _expression(self._parts.end)

    @property
    def presence(self) -> Expression:
        """It is 1 if the task takes place, and else 0."""
        return _expression(self._parts.presence)

    def __repr__(self) -> str:
        return f"<interval {self._name}>"


def _expression(term: _Term) -> Expression:
    return term if isinstance(term, Expression) else Expression("add", term, 0)


class IntervalProblem(BaseProblem):
    """The part of `Problem` that declares interval variables."""

    def interval(
        self, name: str, start: _Part, size: _Part, end: _Part | None = None, *, presence: _Part = 1
    ) -> IntervalVariable:
        """Declares a task, for `no_overlap` and `cumulative`. With a `presence` it is optional.

        Each part is a term, or else values such as a `range`, for a new variable that is named
        `name_start` and so on. If the task is present, its size is not negative, and
        `start + size == end`. If it is absent, nothing binds them.

        >>> import tdsolve
        >>> problem = tdsolve.Problem()
        >>> wash = problem.interval("wash", range(10), 3)
        >>> dry = problem.interval("dry", range(10), range(2, 5), presence=[0, 1])
        >>> problem.add(tdsolve.constraints.no_overlap([wash, dry]), dry.start >= wash.end)
        """
        if not isinstance(name, str):
            raise InputError(f"the name of an interval comes first, and {name!r:.50} is none")
        given = {"start": start, "size": size, "end": end, "presence": presence}
        # All parts are checked first, so that an error leaves the problem as it was.
        checked = {
            part: self._checked_part(name, part, value)
            for part, value in given.items()
            if value is not None or part != "end"
        }
        terms: dict[str, _Term] = {
            part: self.variable(f"{name}_{part}", value) if is_collection(value) else value
            for part, value in checked.items()
        }
        terms.setdefault("end", terms["start"] + terms["size"])
        interval = IntervalVariable(name, _Parts(**terms))
        rules = [] if end is None else [interval.start + terms["size"] == terms["end"]]
        if self._bounds(terms["size"])[0] < 0:
            rules.append(interval.size >= 0)
        if self._bounds(terms["presence"])[0] < 1:
            rules = [interval.presence.implies(rule) for rule in rules]
        self.add(rules, name=name)
        return interval

    def _checked_part(self, name: str, part: str, value: Any) -> Any:
        """A term, or the values of a variable that can be declared."""
        if is_collection(value):
            self._check_new(f"{check_name(name)}_{part}", ())
            value = value if isinstance(value, range | tuple) else list(value)
            domain, has_symbols = self._domain(value, {})
            low, high = (domain.low, domain.high) if domain else (0, 0)
            value = list(value) if isinstance(value, tuple) else value  # it has had its warning
        else:
            value = value if isinstance(value, Expression) else integer(value)
            has_symbols = is_symbolic(Lowering(self._model).term(value), self._model)
            low, high = self._bounds(value) if not has_symbols else (0, 0)
        if has_symbols:
            raise InputError(f"the {part} of {name} must be an integer, and not a symbol")
        if part == "presence" and (low < 0 or high > 1):
            raise InputError(f"the presence of {name} must be 0 or 1, such as a comparison")
        return value

    def _bounds(self, term: _Term) -> tuple[int, int]:
        lowered = Lowering(self._model).term(term)
        if self._model.symbols:
            encoded = encode_symbols(Intension(lowered), self._model, self._symbol_indexes())
            lowered = cast(Intension, encoded).expression
        return bounds_of(lowered, self._model.domains)


def no_overlap_of(origins: Any, lengths: Any, zero_ignored: bool, presences: Any) -> Global:
    """The constraint on intervals in one or two dimensions, or on origins and lengths."""
    if lengths is None:
        axes = [_intervals(unordered(origins), presences, "no_overlap(origins, lengths)")]
    else:
        origins, lengths, *others = aligned(origins, lengths, *_optional(presences))
        if not any(isinstance(item, IntervalVariable) for item in flattened(origins)):
            return _no_overlap(origins, lengths, zero_ignored, others)
        usage = "no_overlap(origins, lengths)"
        axes = [_intervals(flattened(axis), presences, usage) for axis in (origins, lengths)]
        if len(axes[0]) != len(axes[1]):
            raise InputError("no_overlap needs as many intervals in each dimension")
    boxes = list(zip(*axes, strict=True))
    origins = [[side.start for side in box] for box in boxes]
    lengths = [[side.size for side in box] for box in boxes]
    return _no_overlap(origins, lengths, zero_ignored, _presences(boxes))


def _no_overlap(origins: Any, lengths: Any, zero_ignored: bool, presences: list[Any]) -> Global:
    lowering = Lowering()
    corners, sides = (tuple(map(lowering.terms, boxes)) for boxes in (origins, lengths))
    flags = _presence_terms(lowering, presences, len(corners))
    return lowering.finish(NoOverlap(corners, sides, zero_ignored, flags))


def cumulative_of(tasks: Any, arguments: list[Any], presences: Any) -> Global:
    """The arguments are the heights and the limit, after the lengths unless tasks are intervals."""
    usage = "cumulative(origins, lengths, heights, limit)"
    if len(arguments) == 3:
        origins, lengths, heights, *flags = aligned_terms(
            tasks, *arguments[:2], *_optional(presences)
        )
    elif len(arguments) == 2:
        tasks, heights = aligned_terms(tasks, arguments[0])
        parts = _intervals(flattened(tasks), presences, usage)
        origins, lengths = [task.start for task in parts], [task.size for task in parts]
        flags = _presences([(task,) for task in parts])
    else:
        raise InputError(f"write cumulative(intervals, heights, limit) or {usage}")
    lowering = Lowering()
    starts, spans, loads = map(lowering.terms, (origins, lengths, heights))
    limit = Condition("le", lowering.term(arguments[-1]))
    present = _presence_terms(lowering, flags, len(starts))
    return lowering.finish(Cumulative(starts, spans, loads, limit, presences=present))


def _optional(presences: Any) -> list[Any]:
    return [] if presences is None else [presences]


def _presence_terms(lowering: Lowering, given: list[Any], count: int) -> Terms:
    """The terms of the one list of presences in `given`, or none if that is empty."""
    terms = lowering.terms(given)
    if given and len(terms) != count:
        raise InputError(f"{count} tasks need as many presences, not {len(terms)}")
    return terms


def _intervals(items: list[Any], presences: Any, usage: str) -> list[_Parts]:
    for item in items:
        if not isinstance(item, IntervalVariable):
            raise InputError(f"expected an interval, not {item!r:.50}: or else write {usage}")
    if presences is not None:
        raise InputError("intervals have their own presences: see Problem.interval")
    return [item._parts for item in items]


def _presences(boxes: list[tuple[_Parts, ...]]) -> list[list[_Term]]:
    """One list with the presence of each box, or no list if all are always present."""
    flags = [
        [
            side.presence
            for side in box
            if isinstance(side.presence, Expression) or not side.presence
        ]
        for box in boxes
    ]
    if not any(flags):
        return []
    return [[Expression("min", *own) if len(own) > 1 else own[0] if own else 1 for own in flags]]

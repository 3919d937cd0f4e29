"""Finds sets of tasks of which no two can overlap, and states each as one `noOverlap`.

Edge finding then sees machines that a model spells out pair by pair, or that only several resources
make together.

Source: Baptiste and Le Pape, "Constraint Propagation and Decomposition Techniques for Highly
Disjunctive and Highly Cumulative Project Scheduling Problems", Constraints, 2000.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.model.constraint import Constraint
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.domain import Domain
from tdsolve.model.flat import ONE, ZERO, DisjunctivePair, FlatClause, Linear, numbers_in
from tdsolve.model.model import Model
from tdsolve.model.terms import Var


class _Span(NamedTuple):
    """A task at its shortest."""

    length: int
    origin: int


class _Exclusion(NamedTuple):
    """Two of these tasks cannot overlap if their heights add up to more than the capacity."""

    tasks: list[tuple[int, _Span]]  # each with its height
    capacity: int
    is_machine: bool = False  # whether a noOverlap states it already


def with_machines(model: Model, deadline: Deadline) -> Model:
    """The model with the longest new cliques that a greedy search finds, or the model itself."""
    exclusions = list(_exclusions(model, deadline))
    spans = sorted({span for each in exclusions for _, span in each.tasks}, reverse=True)
    if not 3 <= len(spans) <= parameters.MACHINES_MAX_TASKS:
        return model
    graph = _DisjunctiveGraph(spans, exclusions, deadline)
    cliques = sorted(graph.new_cliques(), key=lambda clique: -sum(span.length for span in clique))
    if not cliques:
        return model
    extended = model.copy()
    constants: dict[int, Var] = {}
    budget = parameters.MACHINES_FOR_EACH_TASK * len(spans)
    for clique in cliques:
        if budget <= 0:
            break
        budget -= len(clique)
        for length in sorted({span.length for span in clique} - constants.keys()):
            name = f"%{len(extended.domains)}"
            constants[length] = extended.add_variable(name, Domain.between(length, length))
        origins = tuple([(Var(span.origin),) for span in clique])
        lengths = tuple([(constants[span.length],) for span in clique])
        extended.constraints.append(NoOverlap(origins, lengths))
    return extended


def _exclusions(model: Model, deadline: Deadline) -> Iterator[_Exclusion]:
    rows, domains = model.constraints, model.domains

    def tasks(
        origins: Iterable[object], lengths: Iterable[object], heights: Iterable[int]
    ) -> list[tuple[int, _Span]]:
        spans = map(_Span, [domains[x].low for x in numbers_in(lengths)], numbers_in(origins))
        return [
            task for task in zip(heights, spans, strict=True) if min(task[0], task[1].length) > 0
        ]

    for row in rows.rows_where(lambda shape: shape.kind in ("noOverlap", "cumulative")):
        deadline.spend(1000)
        each = rows.instance(row)
        if isinstance(each, Cumulative):
            limit, *heights = numbers_in([each.condition.operand, *each.heights])
            lows = [domains[x].low for x in heights]
            yield _Exclusion(tasks(each.origins, each.lengths, lows), domains[limit].high)
        elif isinstance(each, DisjunctivePair):
            lengths = each.first_length, each.second_length
            yield _Exclusion(tasks((each.first, each.second), lengths, (1, 1)), 1)
        elif isinstance(each, NoOverlap) and len(each.origins[0]) == 1:
            origins, sides = [box[0] for box in each.origins], [box[0] for box in each.lengths]
            if all(domains[x].low >= 0 for x in numbers_in(sides)):
                yield _Exclusion(tasks(origins, sides, [1] * len(sides)), 1, True)
    yield from _spelt_out_pairs(model, deadline)


def _spelt_out_pairs(model: Model, deadline: Deadline) -> Iterator[_Exclusion]:
    """The clauses that say `x + a <= y or y + b <= x`, through the flags of two inequalities."""
    rows = model.constraints
    implied: dict[tuple[Var, Domain], tuple[_Span, int]] = {}  # a task ends before that start
    for row in rows.rows_where(_is_reified_inequality):
        deadline.spend(1000)
        inequality = rows.instance(row)
        assert isinstance(inequality, Linear) and inequality.flag is not None
        if difference := inequality.as_difference(model.domains):
            x, y, bound = difference
            implied[inequality.flag, ONE] = _Span(-bound, x), y
            implied[inequality.flag, ZERO] = _Span(bound + 1, y), x
    for row in rows.rows_where(_is_binary_clause) if implied else ():
        deadline.spend(500)
        clause = rows.instance(row)
        assert isinstance(clause, FlatClause)
        first, second = map(implied.get, zip(clause.terms, clause.members, strict=True))
        if first and second and (first[1], second[1]) == (second[0].origin, first[0].origin):
            if first[0].length > 0 and second[0].length > 0:
                yield _Exclusion([(1, first[0]), (1, second[0])], 1)


def _is_reified_inequality(shape: Constraint) -> bool:
    if not isinstance(shape, Linear):
        return False
    return shape.flag is not None and shape.op == "le" and len(shape.terms) <= 3


def _is_binary_clause(shape: Constraint) -> bool:
    return isinstance(shape, FlatClause) and len(shape.terms) == 2 and shape.flag is None


class _DisjunctiveGraph:
    """Tasks, longest first, with an edge where two cannot overlap. A set of them is a bit mask."""

    def __init__(
        self, spans: list[_Span], exclusions: list[_Exclusion], deadline: Deadline
    ) -> None:
        self._spans, self._deadline = spans, deadline
        numbers = {span: number for number, span in enumerate(spans)}
        self._neighbours = [0] * len(spans)
        self._machines = []
        for tasks, capacity, is_machine in exclusions:
            deadline.spend(200 * len(tasks))
            by_height = sorted([(height, numbers[span]) for height, span in tasks])
            taller, left = 0, list(by_height)
            for height, number in by_height:
                while left and left[-1][0] + height > capacity:
                    taller |= 1 << left.pop()[1]
                self._neighbours[number] |= taller & ~(1 << number)
            if is_machine and taller:
                self._machines.append(taller)

    def new_cliques(self) -> list[list[_Span]]:
        """Maximal cliques around each machine, and around a few edges that no clique holds yet."""
        found = dict.fromkeys(map(self._grown, self._machines))
        uncovered = list(self._neighbours)
        for clique in self._machines:
            self._cover(uncovered, clique)
        for number in [*range(len(self._spans))] * parameters.MACHINES_FOR_EACH_TASK:
            if others := uncovered[number]:
                clique = self._grown(1 << number | others & -others)
                found[clique] = None
                self._cover(uncovered, clique)
        new = [
            clique for clique in found if clique.bit_count() > 2 and clique not in self._machines
        ]
        return [[self._spans[number] for number in _members(clique)] for clique in new]

    def _grown(self, clique: int) -> int:
        candidates = -1
        for number in _members(clique):
            candidates &= self._neighbours[number]
        while candidates:
            longest = candidates & -candidates
            clique |= longest
            candidates &= self._neighbours[longest.bit_length() - 1]
        self._deadline.spend(200 * clique.bit_count())
        return clique

    @staticmethod
    def _cover(uncovered: list[int], clique: int) -> None:
        for number in _members(clique):
            uncovered[number] &= ~clique


def _members(mask: int) -> Iterator[int]:
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1

"""What neighbourhoods need to know of a flat model: its decision variables, tasks and circuits."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from tdsolve._native.deadline import Deadline
from tdsolve.errors import LimitError
from tdsolve.local_search.assignment import Assignment
from tdsolve.local_search.definitions import Definitions, measures_of
from tdsolve.model.constraints.connection import Circuit
from tdsolve.model.constraints.generic import Extension
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.flat import DisjunctivePair, OptionalPair, numbers_in
from tdsolve.model.model import Array, Model


class OrderedPair(NamedTuple):
    """The origins and the lengths of two tasks, and the variable that says which comes first."""

    first: int
    second: int
    first_length: int
    second_length: int
    order: int


class Tour(NamedTuple):
    """A circuit. `nearest` has the vertices by rising cost, for the successors that have a cost."""

    successors: list[int]
    start: int
    nearest: dict[int, list[int]]


class ModelStructure:
    """The parts of a flat model that say which variables belong together.

    `decisions` are the variables that local search would move. `inputs` has, for each other one,
    the variables that define it. `tasks` has, for each origin, its lengths and heights.
    """

    def __init__(
        self,
        model: Model,
        declared: int,
        costs: Mapping[int, int],
        arrays: list[Array],
        deadline: Deadline,
    ) -> None:
        self.domains, self.costs = model.domains, costs
        self.scopes = model.constraints.open_scopes(model.domains)
        self.readers: list[list[int]] = [[] for _ in model.domains]  # the scopes of each variable
        for number, scope in enumerate(self.scopes):
            deadline.spend(100 + 20 * len(scope))
            for x in scope:
                self.readers[x].append(number)
        self.inputs: dict[int, list[int]] = {}
        self.permuted: set[int] = set()
        try:
            self._find_decisions(model, declared, deadline)
        except LimitError as error:
            if type(error) is not LimitError:
                raise
            self.decisions = [x for x in range(declared) if self.readers[x]]
        if len(costs) == 1:  # such as a makespan
            self.decisions = [x for x in self.decisions if x not in costs]
        chosen = set(self.decisions)
        self.arrays = [array for array in arrays if not chosen.isdisjoint(array.cells)]
        self.tasks: dict[int, set[int]] = {}
        self.pairs: list[OrderedPair] = []
        self.tours: list[Tour] = []
        self._find_tasks(model)
        self._find_tours(model, deadline)

    def _find_decisions(self, model: Model, declared: int, deadline: Deadline) -> None:
        state = Assignment(model, self.costs, 0, deadline)
        measures = measures_of(state, model)
        definitions = Definitions(state, measures, declared)
        self.decisions = sorted(definitions.decisions)
        definers, domains = definitions.definers, self.domains
        inputs = {
            m: [x for x in measures[m].variables if definers.get(x) != m and domains[x].size > 1]
            for m in set(definers.values())
        }
        self.inputs = {x: inputs[m] for x, m in definers.items() if inputs[m]}
        self.permuted.update(*[measure.permuted() for measure in measures])

    def _find_tasks(self, model: Model) -> None:
        kinds = DisjunctivePair, OptionalPair, Cumulative, NoOverlap
        for row in model.constraints.rows_where(lambda shape: isinstance(shape, kinds)):
            c = model.constraints.instance(row)
            tasks: list[list[int]] = []
            if isinstance(c, Cumulative):
                tasks = list(map(numbers_in, zip(c.origins, c.lengths, c.heights, strict=True)))
            elif isinstance(c, NoOverlap):
                boxes = zip(c.origins, c.lengths, strict=True)
                tasks = [numbers_in(origin + lengths) for origin, lengths in boxes]
            elif isinstance(c, DisjunctivePair | OptionalPair):
                terms = c.first, c.second, c.first_length, c.second_length, c.order
                pair = OrderedPair(*numbers_in(terms))
                self.pairs.append(pair)
                tasks = [[pair.first, pair.first_length], [pair.second, pair.second_length]]
            for origin, *others in tasks:
                if self.domains[origin].size > 1:
                    self.tasks.setdefault(origin, set()).update(others)

    def _find_tours(self, model: Model, deadline: Deadline) -> None:
        for row in model.constraints.rows_where(lambda shape: isinstance(shape, Circuit)):
            circuit = model.constraints.instance(row)
            assert isinstance(circuit, Circuit)
            tour = Tour(numbers_in(circuit.terms), circuit.start, {})
            self.tours.append(tour)
            for x in tour.successors:
                for number in self.readers[x]:
                    scope = self.scopes[number]
                    if len(scope) != 2 or scope[0] != x or scope[1] not in self.costs:
                        continue
                    table = model.constraints.instance(number)
                    if isinstance(table, Extension) and table.supports and len(table.terms) == 2:
                        deadline.spend(100 * len(table.table))
                        arcs = sorted((self.costs[scope[1]] * c, v) for v, c in table.table)
                        tour.nearest[x] = [v - tour.start for _, v in arcs if v in self.domains[x]]

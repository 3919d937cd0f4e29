"""Chooses the variables that local search moves. Each other one is defined by a measure."""

from __future__ import annotations

from collections import Counter, deque

from tdsolve._catalogue import MEASURES
from tdsolve.errors import LimitError
from tdsolve.local_search.assignment import Assignment
from tdsolve.local_search.measures.base import Measure, PredicateMeasure
from tdsolve.model.model import Model

_LARGEST_VALUE = 2**40  # so that no measure overflows


def measures_of(state: Assignment, model: Model) -> list[Measure]:
    """The measures of a flat model's constraints, in order. Raises LimitError on large values."""
    if any(max(-domain.low, domain.high) > _LARGEST_VALUE for domain in set(model.domains)):
        raise LimitError("the values are too large for local search")
    measures: list[Measure] = []
    for row in range(len(model.constraints)):
        constraint = model.constraints.instance(row)
        state.deadline.spend(2500)
        if MEASURES.has(type(constraint)):
            measures += MEASURES[type(constraint)](state, constraint)
        else:
            measures.append(PredicateMeasure(state, constraint))
    return measures


class Definitions:
    """An acyclic choice of one-way constraints, made greedily in topological order.

    A measure defines its results once all its other variables are known. Failing that, it defines
    its last unknown variable, if it can. When no measure can go on, the next variable becomes a
    *decision variable*: declared ones first, and among those, the ones that nothing would define.

    `definers` has the number of each defined variable's measure. A measure's level is above those
    that define its inputs.
    """

    def __init__(self, state: Assignment, measures: list[Measure], declared: int) -> None:
        self._state, self._measures = state, measures
        self.definers: dict[int, int] = {}
        self.decisions: list[int] = []
        self.levels = [0] * len(measures)
        self._known = [domain.size == 1 for domain in state.domains]
        self._readers: list[list[int]] = [[] for _ in state.domains]
        self._results: list[dict[int, int]] = []  # the position of each, by variable
        self._unknown: list[int] = []  # how many variables of each measure are
        self._unknown_inputs: list[int] = []
        self._permuted: set[int] = set()
        for number, measure in enumerate(measures):
            self._enter(number, measure, declared)
        self._is_result = {x for results in self._results for x in results}
        self._ready = deque(m for m, inputs in enumerate(self._unknown_inputs) if inputs == 0)
        self._nearly_known: deque[int] = deque()  # measures with one unknown variable

        def reluctance(x: int) -> tuple[bool, bool, bool]:
            return x >= declared, x in self._is_result, x in state.costs

        for x in sorted(range(state.count), key=reluctance):
            self._spread()
            if not self._known[x]:
                self._decide(x)
        for number in range(len(measures)):
            if not self.levels[number]:
                self._set_level(number)

    def _enter(self, number: int, measure: Measure, declared: int) -> None:
        variables, known = measure.variables, self._known
        self._state.deadline.spend(1500 + 100 * len(variables))
        uses = Counter(variables)
        unknown = [x for x in uses if not known[x]]
        for x in unknown:
            self._readers[x].append(number)
        positions = {variables[position]: position for position in measure.results()}
        results = {x: at for x, at in positions.items() if uses[x] == 1 and not known[x]}
        self._results.append(results)
        self._unknown.append(len(unknown))
        self._unknown_inputs.append(len(unknown) - len(results))
        self._permuted.update(x for x in measure.permuted() if x < declared)

    def _spread(self) -> None:
        while self._ready or self._nearly_known:
            if self._ready:
                number = self._ready.popleft()
                results = self._results[number].items()
                self._define(number, [position for x, position in results if not self._known[x]])
                continue
            number = self._nearly_known.popleft()
            for x in self._measures[number].variables if self._unknown[number] else ():
                if not self._known[x] and x not in self._is_result:
                    self._define_last(number, x)

    def _decide(self, x: int) -> None:
        readers = self._readers[x]
        if x in self._is_result:  # the measures that could have defined it have had to wait
            if any(self._unknown[m] == 1 and self._define_last(m, x) for m in readers):
                return
        if readers or x in self._state.costs:
            self.decisions.append(x)
        self._learn(x)

    def _define_last(self, number: int, x: int) -> bool:
        measure = self._measures[number]
        variables = measure.variables
        if x in self._permuted or variables.count(x) > 1 or self.levels[number]:
            return False
        if not measure.can_define(variables.index(x)):
            return False
        self._define(number, [variables.index(x)])
        return True

    def _define(self, number: int, positions: list[int]) -> None:
        if positions:
            self._set_level(number)
        for position in positions:
            x = self._measures[number].variables[position]
            self._measures[number].define(position)
            self.definers[x] = number
            self._learn(x)

    def _set_level(self, number: int) -> None:
        definers, variables = self.definers, self._measures[number].variables
        below = [self.levels[definers[x]] for x in variables if x in definers]
        self.levels[number] = 1 + max(below, default=0)

    def _learn(self, x: int) -> None:
        self._known[x] = True
        for number in self._readers[x]:
            self._unknown[number] -= 1
            if x not in self._results[number]:
                self._unknown_inputs[number] -= 1
                if self._unknown_inputs[number] == 0:
                    self._ready.append(number)
            if self._unknown[number] == 1:
                self._nearly_known.append(number)

"""A learning search in which each constraint as written can be switched on and off."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve._native.pausing import Pausable
from tdsolve.consistency.engine.event_log import GE, LE
from tdsolve.errors import LimitError
from tdsolve.learning.search import CORE, PAUSED, REFUTED, LearningSearch
from tdsolve.model.constraint import Constraint
from tdsolve.model.domain import BOOLEAN
from tdsolve.model.flat import ONE, ZERO, FlatClause, Linear
from tdsolve.model.model import Model
from tdsolve.model.terms import Var
from tdsolve.rewrite.builder import Builder, Infeasible
from tdsolve.rewrite.flatten import new_builder


class SelectorSearch:
    """Finds unsatisfiable cores among a model's constraints, which it knows by their positions.

    Each constraint is rewritten alone, on copies of its variables, and its *selector* implies that
    they equal the originals. So every constraint keeps its propagators and their explanations. The
    search is built again, on fewer constraints, whenever a core has halved their number.
    """

    def __init__(self, model: Model, seed: int, deadline: Deadline) -> None:
        self._model, self._seed, self._deadline = model, seed, deadline
        self._selectors: dict[int, int] = {}
        self._search: LearningSearch | None = None
        self._core: list[int] = []

    def refute(self, positions: Sequence[int]) -> Pausable[list[int] | None]:
        """Some of these constraints that have no solution, or None if all of them have one."""
        chosen = set(positions)
        wanted = chosen.union(self._core)
        search = self._search
        if not search or wanted - self._selectors.keys() or 2 * len(wanted) < len(self._selectors):
            search = yield from self._build(wanted)
        order = [*positions, *[other for other in self._selectors if other not in chosen]]
        search.assume([(self._selectors[p], *((GE, 1) if p in chosen else (LE, 0))) for p in order])
        while (state := search.run(parameters.LCG_STRIDE)) == PAUSED:
            yield
        if state == REFUTED:
            raise LimitError("one of the constraints has no solution on its own")
        if state == CORE:
            self._core = [order[i] for i in search.core if order[i] in chosen]
            return self._core
        values = search.values()
        if not all(self._model.constraints[position].holds(values) for position in positions):
            raise AssertionError("tdsolve found a wrong solution, and withholds the explanation")
        return None

    def _build(self, positions: Collection[int]) -> Pausable[LearningSearch]:
        self._search, selectors = None, {}
        builder = new_builder(self._model, "auto", self._deadline)
        for position in sorted(positions):
            selector = builder.new_variable(BOOLEAN)
            selectors[position] = selector.number
            _post_if(builder, selector, self._model.constraints[position])
            yield
        self._selectors = selectors
        self._search = LearningSearch(builder.model, "auto", self._deadline, self._seed)
        return self._search


def _post_if(builder: Builder, selector: Var, constraint: Constraint) -> None:
    scope, rows = constraint.scope(), builder.model.constraints
    alone = builder.on_copies_of(scope)
    try:
        alone.post(constraint.renumbered())
    except Infeasible:
        builder.restrict(selector, ZERO)
        return
    flats = list(alone.model.constraints)
    is_unchanged = alone.domains == [builder.domains[x] for x in scope]
    if is_unchanged and all(isinstance(flat, FlatClause) and flat.flag is None for flat in flats):
        for flat in flats:
            assert isinstance(flat, FlatClause)
            terms = flat.on(scope).terms
            rows.append(FlatClause((*terms, selector), (*flat.members, ZERO)))
        return
    copies = [builder.new_variable(domain).number for domain in alone.domains]
    rows.extend([flat.on(copies) for flat in flats])
    for x, copy in zip(scope, copies, strict=False):
        are_equal = builder.new_variable(BOOLEAN)
        rows.append(Linear((1, -1), (Var(x), Var(copy)), "eq", 0, are_equal))
        rows.append(FlatClause((selector, are_equal), (ZERO, ONE)))

"""Splits a search into cubes on the variables of its root cluster."""

from __future__ import annotations

from collections import Counter
from heapq import heappop, heappush
from itertools import chain
from math import log2

from tdsolve import parameters
from tdsolve.btd.counting import CountingSearch
from tdsolve.btd.search import PAUSED, Search
from tdsolve.consistency.engine.engine import Engine
from tdsolve.decomp.bagtree import BagTree
from tdsolve.model.model import Model
from tdsolve.parallel.cubes.subproblem import (
    Cube,
    CubeSolver,
    SerializedPlan,
    slices,
)
from tdsolve.rewrite.presolved_model import open_scopes
from tdsolve.solving.constraint_graph import ConstraintGraph, free_choices
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import GeneratorStrategy, Outcome, Steps, Strategy
from tdsolve.solving.strategies.btd import Btd
from tdsolve.solving.strategies.registry import STRATEGIES


def search_strategy(query: Query) -> Btd:
    """The search that stands for the query's method."""
    method = query.options.method
    strategy = STRATEGIES[{"auto": "btd", "sat": "mac", "lcg": "mac"}.get(method, method)](query)
    assert isinstance(strategy, Btd)
    return strategy


class _BtdAlongPlan(Btd):
    """The search that `auto` falls back on: along the tree of a plan that is too costly."""

    def __init__(self, query: Query, plan: SerializedPlan) -> None:
        super().__init__(query)
        self.model, self._order = plan.model(query.model), plan.order

    def tree(self, graph: ConstraintGraph) -> BagTree:
        return graph.eliminated(reversed(self._order), self.query.deadline)


def counting_search(query: Query, plan: SerializedPlan | None) -> tuple[Btd, CountingSearch]:
    strategy = _BtdAlongPlan(query, plan) if plan else search_strategy(query)
    return strategy, strategy.counting_search()


def root_weights(search: Search, model: Model) -> dict[int, float]:
    """The model's variables in the root cluster that are worth cutting on, as dom/wdeg sees it."""
    conflict_weight, degree = (
        search.heuristic.conflict_weights(),
        Counter(chain.from_iterable(open_scopes(model))),
    )
    root = [x for x in search.clusters.proper_of(0) if x in degree]
    root.sort(key=lambda x: model.domains[x].size / (degree[x] + conflict_weight[x]))
    return {x: degree[x] + conflict_weight[x] for x in root[: parameters.SPLIT_CANDIDATES]}


def root_cubes(engine: Engine, weights: dict[int, float], wanted: int) -> list[Cube]:
    """Cuts the largest cube until there are enough, and returns them largest first.

    Propagation drops those with no solution, and tells the size of the others.
    """
    store, level = engine.store, engine.store.level
    heap: list[tuple[float, Cube, list[tuple[int, int, int]]]] = []

    def consider(cube: Cube) -> None:
        if _enter(engine, cube):
            domains = {x: domain for x in weights if (domain := store.domain(x)).size > 1}
            cuts = []
            if domains:
                x = min(domains, key=lambda x: domains[x].size / weights[x])
                cuts = slices(x, domains[x], min(domains[x].size, parameters.SPLIT_MAX_SLICES))
            heappush(heap, (-sum(log2(d.size) for d in domains.values()), cube, cuts))
        store.undo_to(level)

    consider(())
    # The bound on cuts ends a split that propagation keeps emptying: that is a search.
    for _ in range(4 * wanted):
        if not 0 < len(heap) < wanted or not heap[0][2]:
            break
        _, cube, cuts = heappop(heap)
        for cut in cuts:
            engine.deadline.check()
            consider((*cube, cut))
    return [cube for _, cube, _ in sorted(heap)]


def _enter(engine: Engine, cube: Cube) -> bool:
    """Opens a level, which the caller undoes, and narrows the store to the cube."""
    store = engine.store
    store.push()
    for x, low, high in cube:
        for narrow, bound in (store.set_min, low), (store.set_max, high):
            if not (narrow(x, bound) and engine.propagate()):
                return False
    return True


class SharedGoodsCounter(CubeSolver):
    """Counts cube after cube in one search, so that a worker counts each subtree only once.

    A cube on the root cluster is no more than the search's first decisions, so goods carry over.
    """

    def __init__(self, plan: SerializedPlan | None = None) -> None:
        self.plan = plan
        self.idle: tuple[Btd, CountingSearch] | None = None  # a worker's search, between two cubes

    def strategy(self, whole: Query, cube: Cube) -> Strategy:
        return _CubeCount(whole, self, cube)


class _CubeCount(GeneratorStrategy):
    """Counts one cube, with the search that the worker's last cube has left idle."""

    def __init__(self, query: Query, cube_solver: SharedGoodsCounter, cube: Cube) -> None:
        super().__init__(query)
        self._cube_solver, self._cube = cube_solver, cube
        self._owner, self._search = cube_solver.idle or counting_search(query, cube_solver.plan)
        cube_solver.idle = None
        self.name, self._before = self._owner.name, self._figures()

    def _figures(self) -> dict[str, int]:
        names = "nodes", "backtracks", "goods", "nogoods"
        return {name: getattr(self._search, name) for name in names}

    def statistics(self) -> dict[str, int]:
        figures = {name: n - self._before[name] for name, n in self._figures().items()}
        return {**figures, "width": self._owner.statistics()["width"]}

    def work(self) -> Steps:
        query, search = self.query, self._search
        free = free_choices(self._owner.model, search.clusters.variables())
        level = search.store.level
        # An anytime decomposition may give this worker another root than the one that was cut.
        foreign = not {x for x, _, _ in self._cube}.issubset(search.clusters.proper_of(0))
        if foreign:
            search.records.clear()
        if _enter(search.engine, self._cube):
            search.start()
            while search.run(parameters.SEARCH_STRIDE) == PAUSED:
                query.count = free * search.found_so_far()
                yield
            query.count = free * search.found_so_far()
        search.store.undo_to(level)
        if foreign:
            search.records.clear()
        self._cube_solver.idle = self._owner, search
        return Outcome.EXHAUSTED

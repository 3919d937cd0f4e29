"""The strategies that search: BTD, and MAC as BTD on one cluster."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, NamedTuple

from tdsolve import parameters
from tdsolve._native.pausing import Pausable, to_the_end
from tdsolve.btd.branching.dom_wdeg import Brancher
from tdsolve.btd.clusters import Clusters
from tdsolve.btd.restarts import RestartSearch
from tdsolve.btd.satisfaction import SatisfactionSearch
from tdsolve.btd.search import FINISHED, PAUSED, SOLUTION, Search
from tdsolve.consistency.engine.engine import Engine
from tdsolve.decomp.bagtree import BagTree
from tdsolve.decomp.editing import with_root_holding
from tdsolve.model.model import Model
from tdsolve.rewrite.objective import FlatObjective
from tdsolve.solving.constraint_graph import ConstraintGraph, free_choices
from tdsolve.solving.options import HEURISTICS
from tdsolve.solving.prepared_model import Task
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import GeneratorStrategy, Outcome, Steps

if TYPE_CHECKING:  # each task loads only its own search
    from tdsolve.btd.counting import CountingSearch

_FIGURES = "nodes", "backtracks", "goods", "nogoods", "restarts", "merges"


class SearchInputs(NamedTuple):
    """What every search is built from."""

    engine: Engine
    clusters: Clusters
    heuristic: Brancher
    memory: int


class Btd(GeneratorStrategy):
    """Backtracking on a tree decomposition (Jégou and Terrioux, 2003), for every task.

    It chooses the tree and the kind of search, and runs that search from `tdsolve.btd`.
    """

    name = "btd"
    heuristic = "dom-wdeg"  # unless the user names one
    reshapes = True  # whether restarts may root and merge the tree

    def __init__(self, query: Query) -> None:
        super().__init__(query)
        self.searches: list[Search] = []  # the last is the one at work
        self._released: Counter[str] = Counter()  # the statistics of earlier searches
        self._width: int | None = None

    @cached_property
    def model(self) -> Model:
        """The query's model, or an extension of it."""
        return self.query.model

    def statistics(self) -> dict[str, int]:
        figures = {
            name: self._released[name] + sum(getattr(search, name, 0) for search in self.searches)
            for name in _FIGURES
        }
        return figures if self._width is None else {**figures, "width": self._width}

    def release(self) -> None:
        super().release()
        self._released, self.searches = Counter(self.statistics()), []

    def work(self) -> Steps:
        query, prepared = self.query, self.query.prepared
        if query.task is Task.COUNT:
            return self._count()
        if query.objective is None:
            return self._decide(prepared.graph(), None)
        if not query.objective.bounds_each_term() and self.bounds_by_cluster():
            return self._branch_and_bound(query.objective)
        objective = prepared.with_objective_variable(query.deadline)[1]
        return self._decide(prepared.graph_with_objective_variable(query.deadline), objective)

    # Setting up

    def graph(self) -> ConstraintGraph:
        """The constraint graph of `self.model`."""
        prepared = self.query.prepared
        return prepared.graph() if self.model is prepared.model else prepared.graph_of(self.model)

    def tree(self, graph: ConstraintGraph) -> BagTree:
        """The decomposition that the search follows."""
        query, options = self.query, self.query.options
        if options.follows_graph:
            return query.requested_tree(graph)
        tree = graph.min_fill(query.deadline)
        if options.max_separator is not None:
            return tree.merged(options.max_separator)
        if query.task is Task.COUNT:
            return tree
        return graph.with_small_separators(tree, parameters.SEPARATOR_MAX_BITS)

    def bounds_by_cluster(self) -> bool:
        """Whether to optimise with bounds in the goods, rather than with one cost variable."""
        if self.query.options.follows_graph:
            return True
        graph = self.graph()
        bags = graph.min_fill(self.query.deadline).bags
        return max(map(graph.bits, bags)) <= parameters.BRANCH_AND_BOUND_MAX_BAG_BITS

    def set_up(
        self, graph: ConstraintGraph, in_root: Collection[int] | None = None
    ) -> SearchInputs:
        """The inputs of a search on the graph's model, with `in_root` in the root cluster."""
        query, options, model = self.query, self.query.options, graph.model
        tree = self.tree(graph)
        root = graph.densest_bag(tree, query.deadline) if in_root is None and self.reshapes else 0
        if in_root:
            tree = with_root_holding(tree, in_root)
        self._width = max(tree.width, 0)
        engine = query.engine(model)
        heuristic = HEURISTICS[options.heuristic or self.heuristic](engine, model, options.seed)
        for x, coefficient in query.objective.coefficients.items() if query.objective else ():
            heuristic.set_objective_coefficient(x, coefficient)
        for x, value in query.hint.items():
            heuristic.prefer(x, value)
        clusters = Clusters(tree, len(model.domains), root)
        return SearchInputs(engine, clusters, heuristic, options.memory)

    def restart_search(self, inputs: SearchInputs) -> RestartSearch:
        search = RestartSearch(*inputs)
        search.may_merge &= self.reshapes and not self.query.options.follows_graph
        search.may_reroot &= self.reshapes
        self.searches.append(search)
        return search

    # Deciding and optimising

    def _decide(self, graph: ConstraintGraph, objective: FlatObjective | None) -> Steps:
        """Finds a solution; with an objective, ever better ones by bounding it at the root."""
        query = self.query
        search = self.restart_search(self.set_up(graph))
        imposed = None
        while True:
            if objective and query.upper_bound is not None and query.upper_bound != imposed:
                imposed = query.upper_bound
                if search.stop() or not self.impose_bound(search, objective, imposed):
                    return Outcome.EXHAUSTED
            state = search.run(parameters.SEARCH_STRIDE)
            if state == FINISHED:
                return Outcome.EXHAUSTED
            if state == SOLUTION:
                query.add_solution(search.values())
            yield

    def impose_bound(self, search: SatisfactionSearch, objective: FlatObjective, cost: int) -> bool:
        """Requires less than that cost at level 0, and steers search towards the best solution.

        The objective must be a bound on single variables. Returns False if propagation fails.
        """
        store = search.store
        for x, coefficient in objective.coefficients.items():
            limit = (cost - 1) // abs(coefficient)
            if not (store.set_max(x, limit) if coefficient > 0 else store.set_min(x, -limit)):
                return False
        if not objective.coefficients or not search.engine.propagate():
            return False
        search.outdate_goods(list(objective.coefficients))
        for x, value in enumerate(self.query.best or ()):
            search.heuristic.prefer(x, value)
        domains = {x: store.domain(x) for x in objective.coefficients}
        self.query.raise_lower_bound(objective.bounds(domains)[0])
        return True

    def _first_solution(self, inputs: SearchInputs) -> Pausable[list[int] | None]:
        """Runs a plain search ahead of another, which inherits its engine and what it learnt."""
        search = self.restart_search(inputs)
        search.may_merge = False
        search.may_reroot &= self.query.task is not Task.LIST
        while (state := search.run(parameters.SEARCH_STRIDE)) == PAUSED:
            yield
        search.records.clear()
        return search.values() if state == SOLUTION else None

    def _branch_and_bound(self, objective: FlatObjective) -> Steps:
        from tdsolve.btd.branch_and_bound import BranchAndBound

        query, inputs = self.query, self.set_up(self.graph())
        first = yield from self._first_solution(inputs)
        if first is None:
            return Outcome.EXHAUSTED
        query.add_solution(first)
        search = BranchAndBound(*inputs, objective.combine, objective.coefficients)
        self.searches.append(search)
        query.raise_lower_bound(search.lower_bound())
        while True:
            yield
            if query.upper_bound is not None:
                search.tighten(query.upper_bound)
            state = search.run(parameters.SEARCH_STRIDE)
            if state == FINISHED:
                return Outcome.EXHAUSTED
            if state == SOLUTION:
                query.add_solution(search.values())

    # Counting and listing

    def counting_search(self) -> CountingSearch:
        from tdsolve.btd.counting import CountingSearch

        search = CountingSearch(*self.set_up(self.graph()))
        self.searches.append(search)
        return search

    def _count(self, search: CountingSearch | None = None) -> Steps:
        query, search = self.query, search or self.counting_search()
        free = free_choices(self.model, search.clusters.variables())
        search.start()
        while search.run(parameters.SEARCH_STRIDE) == PAUSED:
            query.count = max(query.count, free * search.found_so_far())
            yield
        query.count = free * search.found_so_far()
        return Outcome.EXHAUSTED

    def _counted(self) -> CountingSearch:
        search = self.counting_search()
        to_the_end(self._count(search))
        self.query.finish()
        return search

    def marginals(self) -> dict[int, dict[int, int]]:
        from tdsolve.btd import top_down

        search = self._counted()
        free = free_choices(self.model, search.clusters.variables())
        return top_down.marginals(search, free) if self.query.count else {}

    def samples(self, count: int, random: Random) -> list[list[int]]:
        from tdsolve.btd import top_down

        search = self._counted()
        return top_down.samples(search, count, random) if self.query.count else []

    def solutions(self, projection: Collection[int] | None) -> Iterator[list[int]]:
        from tdsolve.btd.enumeration import SolutionEnumerator

        model = self.model
        shown = range(len(model.domains)) if projection is None else projection
        needed = [x for x in shown if model.domains[x].size > 1]
        graph = self.query.prepared.graph_of(model, needed)
        inputs = self.set_up(graph, None if projection is None else needed)
        if to_the_end(self._first_solution(inputs)) is None:
            return
        search = SolutionEnumerator(*inputs, projection)
        self.searches.append(search)
        while search.advance():
            yield search.values()


class Mac(Btd):
    """Maintaining arc consistency (Sabin and Freuder, 1994): the same searches on one cluster."""

    name = "mac"

    def tree(self, graph: ConstraintGraph) -> BagTree:
        return graph.one_bag()

    def bounds_by_cluster(self) -> bool:
        return False

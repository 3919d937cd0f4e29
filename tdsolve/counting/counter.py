"""The whole count of a formula: presolve, decomposition and search, each as far as it pays."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import inf
from typing import TYPE_CHECKING, Any

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve._native.pausing import Pausable
from tdsolve.counting.formula import Formula
from tdsolve.counting.graph import graph_of
from tdsolve.counting.ordering import Ranking
from tdsolve.counting.presolve.rounds import simplified, strengthened
from tdsolve.counting.search import ComponentSearch
from tdsolve.decomp.heuristics.min_fill import greedy_order

if TYPE_CHECKING:
    from tdsolve.decomp.tables.search import TableSearch


class FormulaCounter:
    """Counts one formula, in two stages.

    The first has the cheap presolve rules, a Min-Fill tree and a short search, which is enough for
    most feature models. The second has all the rules. It then searches to the end, with breaks in
    which it looks for a better tree. The cache outlasts a change of tree.
    """

    def __init__(self, memory: int, seed: int, deadline: Deadline) -> None:
        self._memory, self._seed, self._deadline = memory, seed, deadline
        self._search: ComponentSearch | None = None
        self._trees: TableSearch | None = None
        self._earlier: Counter[str] = Counter()  # the statistics of the first stage
        self.ranking: Ranking | None = None

    def counted(self) -> Any:
        """The count once `count` has ended. Before that, a lower bound."""
        return self._search.count() if self._search else 0

    def statistics(self) -> dict[str, int]:
        if self._search is None or self.ranking is None:
            return {}
        figures = {name: n + self._earlier[name] for name, n in statistics_of(self._search).items()}
        return {**figures, "width": self.ranking.width}

    def count(self, formula: Formula) -> Pausable[None]:
        deadline = self._deadline
        start = deadline.effort
        formula = yield from simplified(formula, deadline)
        search = self._new_search(formula, self._min_fill(formula))
        if (
            yield from self._run(search, parameters.COUNTER_FIRST_SEARCH + deadline.effort - start)
        ):
            return
        self._earlier.update(statistics_of(search))
        search = yield from self._second_search(formula)
        effort = parameters.COUNTER_FIRST_DECOMPOSING
        while effort < parameters.COUNTER_MAX_DECOMPOSING:
            if (yield from self._run(search, parameters.COUNTER_SEARCH_PER_DECOMPOSING * effort)):
                return
            effort *= 2
            self._improve_tree(search, effort)
            yield
        yield from self._run(search, inf)

    def prepared_search(self, formula: Formula) -> Pausable[ComponentSearch]:
        """The search of the second stage, for a caller that knows the count to be long."""
        search = yield from self._second_search((yield from simplified(formula, self._deadline)))
        self._improve_tree(search, parameters.COUNTER_DECOMPOSING_BEFORE_SPLIT)
        return search

    def before_search(self, formula: Formula) -> None:
        """Lets a subclass change the weights of the formula that a search is about to get."""

    def _second_search(self, formula: Formula) -> Pausable[ComponentSearch]:
        from tdsolve.counting.long_clauses import with_chains

        formula = yield from strengthened(
            formula, parameters.COUNTER_PRESOLVE_EFFORT, self._deadline
        )
        ranking = self._min_fill(formula)
        yield
        if chained := with_chains(formula, self._deadline):
            other = self._min_fill(chained)
            if other.bits < parameters.COUNTER_CHAINED_BITS_SHARE * ranking.bits:
                formula, ranking = chained, other
        return self._new_search(formula, ranking)

    def _min_fill(self, formula: Formula) -> Ranking:
        graph = graph_of(formula, self._deadline)
        return Ranking(graph, greedy_order(graph, True, self._deadline), self._deadline)

    def _new_search(self, formula: Formula, ranking: Ranking) -> ComponentSearch:
        """Numbering the variables along the tree makes short keys."""
        self.ranking, priorities = ranking, ranking.priorities()
        formula = formula.renumbered(ranking.preorder, self._deadline)
        self.before_search(formula)
        self._search = search = ComponentSearch(formula, self._memory, self._deadline)
        _restart(search, [priorities[x] for x in ranking.preorder])
        return search

    def _run(self, search: ComponentSearch, effort: float) -> Pausable[bool]:
        """Whether the search has ended within that effort of its own."""
        deadline = self._deadline
        while effort > 0:
            before = deadline.effort
            if search.run(deadline.work_after(min(effort, parameters.SHORTEST_TURN))):
                return True
            effort -= deadline.effort - before
            yield
        return False

    def _improve_tree(self, search: ComponentSearch, effort: float) -> None:
        """Starts the count again if that effort finds a much better tree."""
        from tdsolve.decomp.tables.search import TableSearch

        assert self.ranking is not None
        if self.ranking.bits > parameters.COUNTER_MAX_IMPROVED_BITS:
            return
        deadline, graph = self._deadline, graph_of(search.formula, self._deadline)
        self._trees = self._trees or TableSearch(graph, [2] * graph.n, deadline, seed=self._seed)
        self._trees.improve(effort)
        ranking = Ranking(graph, self._trees.order(), deadline)
        if ranking.bits < self.ranking.bits - parameters.COUNTER_MIN_GAIN_BITS:
            self.ranking = ranking
            _restart(search, ranking.priorities())


def statistics_of(search: ComponentSearch) -> dict[str, int]:
    return {
        "nodes": search.decisions,
        "backtracks": search.solver.conflicts,
        "goods": search.cache.stored,
    }


def _restart(search: ComponentSearch, priorities: Sequence[float]) -> None:
    search.set_priorities(priorities)
    search.start()

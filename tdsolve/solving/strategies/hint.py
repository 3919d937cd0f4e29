"""A short search that turns a hint into a solution, before the method that was asked for."""

from __future__ import annotations

from random import Random

from tdsolve import parameters
from tdsolve.btd.lns import NeighbourhoodSearch
from tdsolve.btd.search import SOLUTION
from tdsolve.solving.strategies.btd import Mac


class HintSearch(Mac):
    """Fixes the hinted values that propagation accepts, and searches for the other variables.

    A hint that is a solution is thus found at once. After a failure it fixes half as many, and
    frees first the variables that were in conflicts. It proves nothing, and leaves cost functions
    for the query to add up.
    """

    name = "hint"
    is_complete = False
    takes_cost_functions = True

    def statistics(self) -> dict[str, int]:
        figures = super().statistics()
        return {name: figures[name] for name in ("nodes", "backtracks")}

    def attempt(self) -> None:
        """Gives the query a solution, if it finds one."""
        query, model, deadline = self.query, self.query.model, self.query.deadline
        kept = [x for x in query.hint if model.domains[x].size > 1]
        needed = [*kept, *(query.objective.coefficients if query.objective else ())]
        search = NeighbourhoodSearch(*self.set_up(query.prepared.graph_of(model, needed)))
        self.searches.append(search)
        affordable = parameters.FIRST_SEARCH_COMPARISONS // max(len(model.domains), 1)
        search.max_candidates = max(affordable, parameters.FIRST_SEARCH_MIN_CANDIDATES)
        values = [query.hint.get(x, 0) for x in range(len(model.domains))]
        random, end = Random(query.options.seed), deadline.effort + parameters.HINT_EFFORT
        for round_number in range(parameters.HINT_ROUNDS):
            deadline.spend(30 * len(values))
            if search.attempt(kept, values, parameters.HINT_CONFLICTS << round_number) == SOLUTION:
                query.add_solution(search.values())
            if query.best is not None or not kept or deadline.effort >= end:
                return
            random.shuffle(kept)
            kept.sort(key=search.heuristic.conflict_weights().__getitem__)
            del kept[len(kept) // 2 :]

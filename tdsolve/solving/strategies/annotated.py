"""The strategy that follows a model's search annotations."""

from __future__ import annotations

from tdsolve.learning.fixed_order import FixedOrder
from tdsolve.learning.search import REFUTED, LearningSearch
from tdsolve.solving.strategies.base import Outcome, Steps
from tdsolve.solving.strategies.lcg import Lcg


class AnnotatedSearch(Lcg):
    """Lazy clause generation with the modeller's branching.

    Learnt clauses prune only what has no solution. So if the selectors do not depend on the
    domains, solutions come in the order of a depth-first search.
    """

    name = "annotated"

    def set_up(self, spares: int = 0) -> LearningSearch:
        search, query = super().set_up(spares), self.query
        annotations = query.prepared.source.annotations
        assert annotations is not None
        degrees = query.model.constraints.degrees(len(query.model.domains))
        search.guide = FixedOrder(search, annotations.search, degrees, query.options.seed)
        return search

    def work(self) -> Steps:
        self.set_up()
        while self.search_on() != REFUTED:
            yield
        return Outcome.EXHAUSTED

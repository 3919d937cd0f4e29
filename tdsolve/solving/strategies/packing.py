"""The strategy that packs boxes from one corner, one dimension after the other.

Source: Simonis and O'Sullivan, "Search Strategies for Rectangle Packing", CP 2008.
"""

from __future__ import annotations

from math import prod
from typing import cast

from tdsolve import parameters
from tdsolve.learning.fixed_order import FixedOrder
from tdsolve.learning.search import REFUTED
from tdsolve.model.annotations import SearchPhase
from tdsolve.model.constraints.packing import NoOverlap
from tdsolve.model.flat import numbers_in
from tdsolve.model.model import Model
from tdsolve.solving.strategies.base import Outcome, Steps
from tdsolve.solving.strategies.lcg import LearningStrategy


class CornerPacking(LearningStrategy):
    """Lazy clause generation that always places the box that can go furthest left, largest first.

    In a tight packing, a gap then shows at once in the cumulative constraint of that dimension.
    Where that helps it does so early, so the weight falls with each conflict.
    """

    name = "packing"

    def work(self) -> Steps:
        query, search = self.query, self.set_up()
        degrees = query.model.constraints.degrees(len(query.model.domains))
        search.guide = FixedOrder(search, _phases(query.model), degrees, query.options.seed)
        while self.search_on() != REFUTED:
            decay = 1 + search.backtracks / parameters.PACKING_PATIENCE
            self.weight = parameters.PACKING_WEIGHT / decay
            yield
        return Outcome.EXHAUSTED


def _phases(model: Model) -> list[SearchPhase]:
    phases = []
    for row in model.constraints.rows_where(lambda shape: isinstance(shape, NoOverlap)):
        boxes = cast(NoOverlap, model.constraints[row])
        volumes = [prod(model.domains[x].low for x in numbers_in(box)) for box in boxes.lengths]
        order = sorted(range(len(volumes)), key=volumes.__getitem__, reverse=True)
        if len(boxes.origins[0]) > 1:
            for origins in zip(*[numbers_in(boxes.origins[i]) for i in order], strict=True):
                phases.append(SearchPhase(origins, "smallest", "indomain_min"))
    return phases

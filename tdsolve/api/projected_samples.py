"""Exactly uniform samples of a projection, by counting.

A sample is a random rank among the assignments. Halving a domain and counting one half tells in
which half that rank lies. So a sample costs some counts for each bit of the total.

Source: Jerrum, Valiant and Vazirani, "Random Generation of Combinatorial Structures from a Uniform
Distribution", Theoretical Computer Science, 1986.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from random import Random
from typing import TYPE_CHECKING

from tdsolve import parameters
from tdsolve.model.domain import Domain
from tdsolve.solving.prepared_model import Task, flatten_model

if TYPE_CHECKING:
    from tdsolve.api.run import Run


def projected_samples(
    run_on: Callable[[dict[int, Domain]], Run],
    projection: Collection[int],
    count: int,
    random: Random,
) -> list[list[int]]:
    """Whole solutions. `run_on` makes a run on the model in which some domains are narrower."""

    def counted(domains: dict[int, Domain]) -> int:
        run = run_on(domains)
        run.count()
        return run.counted()

    total = counted({})
    if not total:
        return []
    drawn: list[list[int]] = [[]] * count
    # Each part has its domains, its count, and the rank there of each sample that lies in it.
    parts = [(dict[int, Domain](), total, {i: random.randrange(total) for i in range(count)})]
    while parts:
        domains, size, ranks = parts.pop()
        if not ranks:
            continue
        run = run_on(domains)
        if size <= max(parameters.SAMPLE_LISTED_PER_DRAW * len(ranks), 1):
            solutions = list(run.solutions(projection))
            for i, rank in ranks.items():
                drawn[i] = solutions[rank]
            continue
        left = flatten_model(run.source, Task.LIST, run.options, run.deadline).model.domains
        x = min(x for x in projection if left[x].size > 1)
        low = left[x] & Domain.between(left[x].low, left[x].at(left[x].size // 2 - 1))
        below = counted({**domains, x: low})
        above = {i: rank - below for i, rank in ranks.items() if rank >= below}
        parts.append(({**domains, x: left[x] - low}, size - below, above))
        parts.append(({**domains, x: low}, below, {i: r for i, r in ranks.items() if r < below}))
    return drawn

"""Rows for a table on two open variables: a view, a convex hull, or exclusions between sets."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

from tdsolve import parameters
from tdsolve.model.domain import Domain
from tdsolve.relaxation.forms import UNIT, constant, plain_sum, weighted_sum
from tdsolve.relaxation.linearizer import Linearizer

Point: TypeAlias = tuple[int, ...]


def _turn(a: Point, b: Point, c: Point) -> int:
    """Positive if the path through the points turns left, and 0 if they are in line."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


class PairRelation:
    """The allowed pairs of two domains, at least one. Constraints of one shape share it."""

    def __init__(self, pairs: set[Point], domains: list[Domain]) -> None:
        self._pairs, self._domains = sorted(pairs), domains
        self._functions = [self._function_of(side) for side in (0, 1)]

    def _function_of(self, side: int) -> dict[int, Domain] | None:
        """The preimage of each value of the other side, if a view is the better form."""
        if len({pair[side] for pair in self._pairs}) < len(self._pairs):
            return None
        graph = sorted((pair[side], pair[1 - side]) for pair in self._pairs)
        bends = sum(
            _turn(*points) != 0 for points in zip(graph, graph[1:], graph[2:], strict=False)
        )
        if len(graph) > parameters.LP_MAX_MEMBERS and bends <= parameters.LP_MAX_BENDS:
            return None
        preimages: dict[int, list[int]] = {}
        for argument, image in graph:
            preimages.setdefault(image, []).append(argument)
        return {image: Domain.of(arguments) for image, arguments in preimages.items()}

    def as_view(self, lp: Linearizer, scope: list[int]) -> bool:
        for side, parts in enumerate(self._functions):
            # A value that the table rules out needs rows.
            if parts and len(self._pairs) == self._domains[side].size:
                if lp.add_view(scope[1 - side], scope[side], parts):
                    return True
        return False

    @cached_property
    def _hull(self) -> list[tuple[int, int, int]]:
        """Each side of the convex hull, as `a x + b y <= c`. Andrew's monotone chain."""
        sides = []
        for points in (self._pairs, self._pairs[::-1]):
            chain: list[Point] = []
            for point in points:
                while len(chain) > 1 and _turn(chain[-2], chain[-1], point) <= 0:
                    chain.pop()
                chain.append(point)
            for (x, y), (u, v) in pairwise(chain):
                sides.append((v - y, x - u, (v - y) * x + (x - u) * y))
        return sides

    @cached_property
    def _is_convex(self) -> bool:
        """Whether the hull holds no forbidden pair."""
        first, second = self._domains
        inside = sum(
            all(a * x + b * y <= c for a, b, c in self._hull) for x in first for y in second
        )
        return inside == len(self._pairs)

    @cached_property
    def _exclusions(self) -> list[tuple[Domain, Domain]]:
        """Maximal pairs of sets with no allowed pair between them, for every forbidden pair."""
        found = dict.fromkeys(self._excluded_by(0))
        found.update(dict.fromkeys((first, second) for second, first in self._excluded_by(1)))
        return list(found)

    def _excluded_by(self, side: int) -> Iterator[tuple[Domain, Domain]]:
        forbidden = {value: set(self._domains[1 - side]) for value in self._domains[side]}
        for pair in self._pairs:
            forbidden[pair[side]].remove(pair[1 - side])
        for others in dict.fromkeys(map(frozenset, forbidden.values())):
            if others:
                yield Domain.of([v for v in forbidden if others <= forbidden[v]]), Domain.of(others)

    def relax(self, lp: Linearizer, x: int, y: int) -> None:
        sizes = [domain.size for domain in self._domains]
        is_encoded = lp.has_indicators(x) and lp.has_indicators(y)
        is_small = max(sizes) ** 2 * min(sizes) <= parameters.LP_MAX_EXCLUSION_WORK
        if self not in lp.cache:  # for the hull and the exclusions, which are worked out once
            lp.cache[self] = True
            lp.spend(400 * len(self._pairs) + is_small * 600 * sizes[0] * sizes[1])
        if is_small and (is_encoded or not self._is_convex):
            for first, second in self._exclusions:
                lp.at_most(plain_sum([lp.member(x, first), lp.member(y, second)]), UNIT, lazy=True)
        else:
            for a, b, c in self._hull:
                side = weighted_sum([(a, lp.value(x)), (b, lp.value(y))])
                lp.at_most(side, constant(c), lazy=len(self._hull) > 3)

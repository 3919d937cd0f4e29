"""Marginals and samples from a finished count, by one pass down the tree.

Each cluster's leaves are listed again, once for each assignment of its separator that a solution
has. The counts of the children come from the goods.
"""

from collections import Counter, defaultdict
from functools import partial
from random import Random

from tdsolve.btd.counting import Counting

Key = tuple[int, ...]


def marginals(search: Counting, factor: int) -> dict[int, dict[int, int]]:
    """`factor` multiplies each solution."""
    clusters = search.clusters
    found: dict[int, dict[int, int]] = {x: Counter() for x in clusters.variables()}
    # For each assignment of a cluster's separator, the ways to extend it outside the subtree.
    outsides: defaultdict[int, Counter[Key]] = defaultdict(Counter, {0: Counter({(): factor})})

    def add(own: list[int], children: dict[int, list[int]], outside: int, inside: int) -> None:
        solutions = outside * inside
        for x, value in zip(own, search.values_of(own), strict=True):
            found[x][value] += solutions
        for child, separator in children.items():
            outsides[child][search.values_of(separator)] += solutions // search.counts[child]

    for cluster in range(clusters.count):
        own = clusters.own_of(cluster)
        children = {child: clusters.separator_of(child) for child in clusters.children_of(cluster)}
        for key, outside in outsides.pop(cluster).items():
            search.visit(cluster, key, partial(add, own, children, outside))
    return found


def samples(search: Counting, count: int, random: Random) -> list[list[int]]:
    clusters = search.clusters
    drawn = [search.values() for _ in range(count)]
    for cluster in range(clusters.count):
        separator = clusters.separator_of(cluster)
        groups: dict[Key, list[list[int]]] = {}
        for values in drawn:
            groups.setdefault(tuple([values[x] for x in separator]), []).append(values)
        for key, group in groups.items():
            _draw_leaves(search, cluster, key, group, random)
    return drawn


def _draw_leaves(
    search: Counting, cluster: int, key: Key, group: list[list[int]], random: Random
) -> None:
    """Each sample draws a rank among the subtree's solutions, and takes the leaf that has it."""
    own, passed = search.clusters.own_of(cluster), 0
    search.visit(cluster, key, None)
    ranks = [(random.randrange(search.counts[cluster]), place) for place in range(len(group))]
    ranks.sort(reverse=True)

    def take(solutions: int) -> None:
        nonlocal passed
        passed += solutions
        while ranks and ranks[-1][0] < passed:
            values = group[ranks.pop()[1]]
            for x, value in zip(own, search.values_of(own), strict=True):
                values[x] = value

    search.visit(cluster, key, take)

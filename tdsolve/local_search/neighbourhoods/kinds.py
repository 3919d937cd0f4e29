"""The kinds of neighbourhood. Each names variables to free, those that belong together first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import accumulate, chain
from math import prod
from random import Random
from typing import TypeAlias

from tdsolve.decomp.bagtree import BagTree
from tdsolve.local_search.neighbourhoods.structure import ModelStructure
from tdsolve.model.terms import Values

# From a solution and the share of it to free. The caller stops once it has enough, and calls again
# if it has not. Any variable may come, and more than once.
NeighbourhoodKind: TypeAlias = Callable[[Values, float], Iterator[int]]


class NeighbourhoodKinds:
    """The kinds that apply to one model."""

    def __init__(self, structure: ModelStructure, random: Random) -> None:
        self._structure, self._random = structure, random
        self.by_name: dict[str, NeighbourhoodKind] = {
            "scattered": self._scattered,
            "consecutive": self._consecutive,
            "connected": self._connected,
        }
        if len(structure.costs) > 1:
            self.by_name["costly"] = self._costly
        if structure.tasks:
            self.by_name["window"] = self._window
        if structure.tours:
            self.by_name["routes"] = self._routes
        if any(structure.domains[x].size > 2 for x in structure.decisions):
            self.by_name["values"] = self._equal_values
        # The cells of all arrays with each index, for the axes of one place and one length.
        slices: dict[tuple[int, int], list[list[int]]] = {}
        for array in structure.arrays:
            for axis, length in enumerate(array.shape):
                stride = prod(array.shape[axis + 1 :])
                cells = slices.setdefault((axis, length), [[] for _ in range(length)])
                for position, x in enumerate(array.cells):
                    cells[position // stride % length] += [x] * (x >= 0)
        axes = [cells for cells in slices.values() if 1 < len(cells) < sum(map(len, cells))]
        if axes:
            self.by_name["lines"] = partial(self._lines, axes)
            self.by_name["band"] = partial(self._band, axes)
        if len(axes) > 1:
            self.by_name["block"] = partial(self._block, axes)

    def of_clusters(self, tree: BagTree) -> NeighbourhoodKind:
        """A bag, and then the bags around it (Fontaine, Loudni and Boizumault, 2013)."""
        around: list[list[int]] = [[] for _ in tree.bags]
        for child, parent in enumerate(tree.parent):
            if parent >= 0:
                around[child].append(parent)
                around[parent].append(child)

        def clusters(values: Values, share: float) -> Iterator[int]:
            frontier = [self._random.randrange(len(around))]
            reached, named = set(frontier), set[int]()
            while frontier:
                bag = frontier.pop(self._random.randrange(len(frontier)))
                new = [x for x in tree.bags[bag] if x not in named]
                named.update(new)
                yield from self._shuffled(new)
                frontier += [other for other in around[bag] if other not in reached]
                reached.update(around[bag])

        return clusters

    def of_relaxation(self, relaxed: Mapping[int, int]) -> NeighbourhoodKind:
        """Where the solution differs from the relaxation's (Danna, Rothberg and Le Pape, 2005)."""

        def differing(values: Values, share: float) -> Iterator[int]:
            found = [x for x in self._structure.decisions if relaxed.get(x) != values[x]]
            return chain(self._shuffled(found), self._scattered(values, share))

        return differing

    def _shuffled(self, items: list[int]) -> list[int]:
        return self._random.sample(items, len(items))

    def _scattered(self, values: Values, share: float) -> Iterator[int]:
        decisions = self._structure.decisions
        for _ in decisions:
            yield self._random.choice(decisions)

    def _consecutive(self, values: Values, share: float) -> Iterator[int]:
        decisions = self._structure.decisions
        start = self._random.randrange(len(decisions) + 1)
        return iter(decisions[start:] + decisions[:start])

    def _source(self, x: int) -> int:
        """A random decision variable on which x depends."""
        inputs = self._structure.inputs
        while x in inputs:
            x = self._random.choice(inputs[x])
        return x

    def _grown(self, reached: list[int], steps: int) -> Iterator[int]:
        """Random steps along constraints and through auxiliaries, from what is reached already."""
        structure, choice, seen = self._structure, self._random.choice, set(reached)
        yield from reached
        for _ in range(steps):
            x = choice(reached)
            for _ in range(3):
                if structure.readers[x]:
                    x = choice(structure.scopes[choice(structure.readers[x])])
                if x not in structure.inputs:
                    break
            x = self._source(x)
            if x not in seen:
                seen.add(x)
                reached.append(x)
            yield x

    def _connected(self, values: Values, share: float) -> Iterator[int]:
        decisions = self._structure.decisions
        if decisions:
            steps = 10 + int(4 * share * len(decisions))
            yield from self._grown([self._random.choice(decisions)], steps)

    def _costly(self, values: Values, share: float) -> Iterator[int]:
        """Around terms of the objective, drawn by how much they cost above their least."""
        domains, costs = self._structure.domains, self._structure.costs
        excesses = (
            c * (values[x] - (domains[x].low if c > 0 else domains[x].high)) + 1e-9
            for x, c in costs.items()
        )
        terms, totals = list(costs), list(accumulate(excesses))
        steps = int(share * len(self._structure.decisions) * self._random.random())
        while True:
            (term,) = self._random.choices(terms, cum_weights=totals)
            yield from self._grown([self._source(term) for _ in range(4)], steps)

    def _window(self, values: Values, share: float) -> Iterator[int]:
        """The tasks that start closest to a random one, with what decides their sizes."""
        tasks = self._structure.tasks
        time = values[self._random.choice(list(tasks))]
        for origin in sorted(self._shuffled(list(tasks)), key=lambda x: abs(values[x] - time)):
            yield origin
            for x in (origin, *tasks[origin]):
                if self._structure.domains[x].size > 1:
                    yield from (self._source(x), self._source(x))

    def _routes(self, values: Values, share: float) -> Iterator[int]:
        """Paths through vertices close to a random one (Christiaens and Vanden Berghe, 2020)."""
        random = self._random
        successors, start, nearest = random.choice(self._structure.tours)
        before = {values[x] - start: v for v, x in enumerate(successors)}
        centre = random.randrange(len(successors))
        longest = 2 + int(share * len(successors) * random.random())
        others = nearest.get(successors[centre]) or self._shuffled(list(before))
        for v in (centre, *others):
            length = random.randint(2, longest)
            for _ in range(random.randrange(1, length)):
                v = before[v]
            for _ in range(length):
                yield successors[v]
                v = values[successors[v]] - start

    def _equal_values(self, values: Values, share: float) -> Iterator[int]:
        """The variables of one array with some values, and their cells in arrays of that shape."""
        structure, random = self._structure, self._random
        lists = [structure.decisions]
        if structure.arrays:
            array = random.choice(structure.arrays)
            lists = [array.cells, *[a.cells for a in structure.arrays if a.shape == array.shape]]
        positions: dict[int, list[int]] = {}
        for position, x in enumerate(lists[0]):
            if x >= 0:
                positions.setdefault(values[x], []).append(position)
        order = self._shuffled(list(positions))
        if order and random.random() < 0.5:
            centre = order[0]
            order.sort(key=lambda value: abs(value - centre))
        for value in order:
            for position in self._shuffled(positions[value]):
                yield from (cells[position] for cells in lists)

    def _lines(self, axes: list[list[list[int]]], values: Values, share: float) -> Iterator[int]:
        """Random rows, or random columns."""
        lines = self._random.choice(axes)
        return chain.from_iterable(self._random.sample(lines, len(lines)))

    def _span(self, lines: list[list[int]], share: float) -> Iterator[int]:
        count = min(int(share * len(lines)) + 1, len(lines))
        start = self._random.randint(1 - count, len(lines) - 1)
        start = max(0, min(start, len(lines) - count))
        return chain.from_iterable(lines[start : start + count])

    def _band(self, axes: list[list[list[int]]], values: Values, share: float) -> Iterator[int]:
        """Consecutive rows, or consecutive columns."""
        return self._span(self._random.choice(axes), share)

    def _block(self, axes: list[list[list[int]]], values: Values, share: float) -> Iterator[int]:
        """Random lines, within a band across them."""
        across, along = self._random.sample(axes, 2)
        band = set(self._span(across, share**0.5))
        return filter(band.__contains__, self._lines([along], values, share))

"""Turns flat constraints into relations."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from itertools import product
from math import prod
from operator import itemgetter
from typing import Any

from tdsolve._native.deadline import Deadline
from tdsolve.btd.clusters import Clusters
from tdsolve.btd.enumerating import Enumerating
from tdsolve.btd.heuristic import Heuristic
from tdsolve.consistency.numbering import Numbering
from tdsolve.consistency.posting import build_engine
from tdsolve.decomp.bagtree import BagTree
from tdsolve.errors import LimitError
from tdsolve.model.constraint import Constraint
from tdsolve.model.domain import Domain
from tdsolve.model.generic import Extension
from tdsolve.model.model import Model
from tdsolve.tc.relation import Relation, TrieWriter

_MOST_TRIED = 1 << 16  # tuples; past that, search lists a constraint's solutions


class Tables:
    """A relation's variables are its constraint's open ones, in the order asked for."""

    def __init__(self, model: Model, deadline: Deadline, memory: int) -> None:
        self._domains, self._deadline, self._memory = model.domains, deadline, memory
        self._numbering = Numbering(model.domains)
        self._shared: dict[Any, Relation] = {}

    def words(self, variables: list[int]) -> list[int]:
        return [(self._domains[x].size + 63) >> 6 for x in variables]

    def every_value(self, x: int) -> Relation:
        return self._relation([x], zip(self._domains[x]))

    def of(self, constraint: Constraint, variables: list[int]) -> Generator[None, None, Relation]:
        """It pauses while it searches for the tuples."""
        scope = constraint.scope()
        places = [scope.index(x) for x in variables]
        domains = [self._domains[x] for x in scope]
        key: Any = constraint
        if isinstance(constraint, Extension):
            key = constraint.table.packed, constraint.supports, *places, *domains
        if key not in self._shared:
            if isinstance(constraint, Extension) and _is_listed(constraint, domains):
                self._deadline.spend(100 * len(constraint.table))
                rows = list(_rows(constraint, domains, places))
            else:
                rows = []
                for row in self._searched(constraint, places):
                    rows.append(row)
                    if len(rows) % 1024 == 0:
                        yield
            self._shared[key] = self._relation(variables, sorted(rows))
        return self._shared[key].alias(variables)

    def _relation(self, variables: list[int], rows: Iterable[tuple[int, ...]]) -> Relation:
        return TrieWriter(variables, self.words(variables)).of_rows(rows, self._numbering)

    def _searched(self, constraint: Constraint, places: list[int]) -> Iterator[tuple[int, ...]]:
        scope = constraint.scope()
        domains = [self._domains[x] for x in scope]
        alone = Model([""] * len(scope), domains, [constraint.renumbered()])
        engine = build_engine(alone, "auto", self._deadline)
        if not engine.propagate():
            return
        clusters = Clusters(BagTree([sorted(places)], [-1]), len(scope))
        search = Enumerating(engine, clusters, Heuristic(engine, alone, 0), self._memory, None)
        room = self._memory // (64 + 40 * len(places))
        while search.advance():
            room -= 1
            if room < 0:
                raise LimitError(f"the table of {constraint.label()} outgrew the memory limit")
            values = search.values()
            yield tuple([values[place] for place in places])


def _is_listed(constraint: Extension, domains: list[Domain]) -> bool:
    table, sizes = constraint.table, [domain.size for domain in domains]
    if not table.starred:
        return constraint.supports or prod(sizes) <= _MOST_TRIED
    return prod(sizes) <= _MOST_TRIED and table.expanded_size(sizes) <= 16 * _MOST_TRIED


def _rows(constraint: Extension, domains: list[Domain], places: list[int]) -> Iterable[Any]:
    rows: Iterable[tuple[int, ...]] = constraint.table.expanded(domains)
    if not constraint.supports:
        rows = set(product(*domains)).difference(rows)
    for place, domain in enumerate(domains):
        if domain.size == 1:
            rows = [row for row in rows if row[place] == domain.low]
    picked = map(itemgetter(*places), rows)
    return picked if len(places) > 1 else zip(picked)

"""Holds each explanation of a flat constraint to that constraint's predicate, by brute force."""

from collections import Counter
from functools import cache
from itertools import product
from math import prod

from tdsolve._native.deadline import Deadline
from tdsolve.consistency.engine.event_log import EQ, GE, LE, NE
from tdsolve.learning.search import LearningSearch
from tdsolve.model.constraint_list import ConstraintList
from tdsolve.model.model import Model
from tdsolve.rewrite.builder import Infeasible
from tdsolve.rewrite.flatten import flatten

_TESTS = {GE: int.__ge__, LE: int.__le__, EQ: int.__eq__, NE: int.__ne__}


def check_explanations(model, rng, consistency="auto", most_tuples=5000, dives=5, keeps_count=True):
    """Checks each flat constraint of the model alone, unless it has too many tuples.

    Returns how many explanations it checked, and how many were the default, by class.
    """
    tally = Counter()
    try:
        flat = flatten(model, consistency, Deadline(), keeps_count=keeps_count).model
    except Infeasible:
        return tally
    for constraint in flat.constraints:
        domains = [flat.domains[x] for x in constraint.scope()]
        if prod(domain.size for domain in domains) <= most_tuples:
            checker = _Checker(constraint.renumbered(), domains, consistency)
            for _ in range(dives):
                checker.dive(rng)
            tally[type(constraint).__name__] += checker.checked
            tally[type(constraint).__name__, "default"] += checker.search.explanations.defaults
    return tally


class _Checker:
    def __init__(self, constraint, domains, consistency):
        self.model = Model([], domains, ConstraintList([constraint]))
        self.solutions = list(filter(constraint.holds, product(*domains)))
        self.search = LearningSearch(self.model, consistency, Deadline())
        self.root = [self.search.store.domain(x) for x in range(len(domains))]
        self.checked = 0
        self.satisfying = cache(self._satisfying)
        assert not (self.search.is_refuted and self.solutions)

    def _satisfying(self, x, kind, value):
        """The solutions in which the literal is true, as bits."""
        truths = ["01"[_TESTS[kind](row[x], value)] for row in self.solutions]
        return int("0" + "".join(truths), 2)

    def dive(self, rng):
        """Explains only at the end, since an explanation must not depend on later events."""
        search, store, consistent = self.search, self.search.store, not self.search.is_refuted
        while consistent and (literal := self._random_literal(rng)):
            search.decide(*literal)
            # Now and then a second decision comes first, as a change by another constraint would.
            if rng.random() < 0.5 and (literal := self._random_literal(rng)):
                search.decide(*literal)
            consistent = search.engine.propagate()
        if store.level:
            if not consistent:
                self._check(search.explanations.explained(-1, 0, 0), None)
            self._check_events()
        search.backjump(0)

    def _random_literal(self, rng):
        store = self.search.store
        unfixed = [x for x in range(store.count) if store.domain(x).size > 1]
        if not unfixed:
            return None
        x = rng.choice(unfixed)
        values = list(store.domain(x))
        choices = [(GE, values[1:]), (LE, values[:-1])]
        if store.is_bitset(x):
            choices += [(EQ, values), (NE, values), (NE, values)]
        kind, among = rng.choice(choices)
        return x, kind, rng.choice(among)

    def _check_events(self):
        explanations, store = self.search.explanations, self.search.store
        left = [list(domain) for domain in self.root]
        for event, (x, kind, value, is_implied) in enumerate(explanations.events(0)):
            lost = [v for v in left[x] if not _TESTS[kind](v, value)] if kind != EQ else []
            left[x] = [v for v in left[x] if v not in lost]
            literals = [(kind, value)]
            if kind in (GE, LE):
                literals += [(kind, v + (1 if kind == GE else -1)) for v in lost]
                literals += [(NE, v) for v in lost if store.is_bitset(x)]
            for literal in literals if is_implied else ():
                self._check(explanations.explained(event, *literal), (x, *literal))

    def _check(self, reason, implied):
        rows = (1 << len(self.solutions)) - 1
        for literal in reason:
            rows &= self.satisfying(*literal)
        if implied:
            rows &= ~self.satisfying(*implied)
        self.checked += 1
        assert not rows, (
            f"{reason} does not imply {implied}: see {self.solutions[-rows.bit_length()]} "
            f"in {self.model}"
        )

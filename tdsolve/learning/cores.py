"""Core-guided optimisation: lower bounds on a sum, from sets of terms that cannot all be cheapest.

Sources: Morgado, Dodaro and Marques-Silva, "Core-Guided MaxSAT with Soft Cardinality Constraints",
CP 2014 (OLL); Gange, Berg, Demirović and Stuckey, "Core-Guided and Core-Boosted Search for CP",
CPAIOR 2020 (slicing); Berg and Järvisalo, "Weight-Aware Core Extraction in SAT-Based MaxSAT
Solving", CP 2017.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable
from typing import TypeAlias

from tdsolve import parameters
from tdsolve.consistency.engine.event_log import GE, LE
from tdsolve.learning.clause_database import negated_value, truth_of
from tdsolve.learning.search import CORE, PAUSED, REFUTED, LearningSearch
from tdsolve.model.flat import Linear
from tdsolve.model.terms import Var

Literal: TypeAlias = tuple[int, int, int]


class CoreGuidedSearch:
    """Rewrites a sum as `lower_bound` plus the weights of the soft literals that are false.

    A term `c * x` is cut into *slices*: the literals `x <= v`, each weighing c times the step to
    the next value. A slice becomes soft once the one before it has been in a core. A core pays its
    least weight into the bound, and a new term counts how many of its literals are false.

    The new terms take `spares`: unconstrained variables from 0 up, which solutions leave open.
    """

    def __init__(
        self, search: LearningSearch, coefficients: dict[int, int], spares: Iterable[int]
    ) -> None:
        self._search, self._spares = search, list(spares)
        self.lower_bound = 0
        self._weights: dict[Literal, int] = {}
        self._coefficients: dict[Literal, int] = {}  # of each term, by its last soft slice
        self._violations: dict[Literal, int] = {}  # a variable that is 1 if the literal is false
        self._waiting: list[tuple[list[Literal], int]] = []  # cores that have no term yet
        self._assumed: list[Literal] = []
        self._work = 0  # of its own searches
        self._shrinking_credit = 0.0  # the work that may yet go into making cores smaller
        search.return_to_root()
        for x, coefficient in coefficients.items():
            best = search.store.bounds(x)[coefficient < 0]
            self.lower_bound += coefficient * best
            self._add_slice(x, coefficient, best)
        self._stratum = max(self._weights.values(), default=0)  # the least weight to assume

    def steps(self) -> Generator[int, None, None]:
        """Yields the state of the search after each short run: PAUSED, SOLUTION or REFUTED.

        It ends when it can do no more. The caller may use the search between two steps, and must
        then call `resume`.
        """
        while self._search.return_to_root():
            self._pay_false_literals()
            softs = sorted(self._weights, key=self._weights.__getitem__, reverse=True)
            assumed = [soft for soft in softs if self._weights[soft] >= self._stratum]
            work = self._work
            had_waiting = bool(self._waiting)
            is_all = len(assumed) == len(softs) and not had_waiting
            state = yield from self._solve(
                assumed, 1 << 60 if is_all else parameters.LCG_STRATUM_CONFLICTS
            )
            self._shrinking_credit += (self._work - work) * parameters.LCG_CORE_SHRINKING_SHARE
            if state == CORE:
                core = yield from self._shrunk([assumed[i] for i in self._search.core])
                self._pay(core)
                yield PAUSED
            elif state == REFUTED:
                break
            elif is_all or (self._waiting and not self._add_counters()):
                return
            elif len(assumed) < len(softs) and (state == PAUSED or not had_waiting):
                self._stratum = min(self._weights[softs[len(assumed)]], self._stratum // 2)
        yield REFUTED

    def resume(self) -> None:
        self._search.assume(self._assumed)

    def harden(self, upper_bound: int) -> None:
        """Imposes the soft literals that no solution below that cost can afford to break."""
        for soft, weight in self._weights.items():
            if self.lower_bound + weight >= upper_bound:
                self._search.add_clause([soft])

    def _solve(self, assumed: list[Literal], conflicts: int) -> Generator[int, None, int]:
        search = self._search
        self._assumed, state = assumed, PAUSED
        self.resume()
        search.deadline.spend(500 + 150 * len(assumed))
        while state == PAUSED and conflicts > 0:
            before, work = search.backtracks, search.deadline.work
            search.max_backtracks = before + conflicts
            state = search.run(parameters.LCG_STRIDE)
            search.max_backtracks = 1 << 62
            conflicts -= search.backtracks - before
            self._work += search.deadline.work - work
            if state != CORE:
                yield state
        return state

    def _shrunk(self, core: list[Literal]) -> Generator[int, None, list[Literal]]:
        """Tries to do without each literal, the lightest first, within a few conflicts."""
        needed: list[Literal] = []
        pending = sorted(core, key=self._weights.__getitem__, reverse=True)
        while pending and len(needed) + len(pending) > 1 and self._shrinking_credit > 0:
            dropped = pending.pop()
            rest = needed + pending
            work = self._work
            state = yield from self._solve(rest, parameters.LCG_CORE_SHRINKING_CONFLICTS)
            self._shrinking_credit -= self._work - work
            if state == CORE:
                kept = {rest[i] for i in self._search.core}
                needed, pending = ([s for s in part if s in kept] for part in (needed, pending))
            else:
                needed.append(dropped)
        return needed + pending

    def _pay(self, core: list[Literal]) -> None:
        self._search.add_clause([(x, kind ^ 1, negated_value(kind, v)) for x, kind, v in core])
        weight = min(map(self._weights.__getitem__, core))
        self.lower_bound += weight
        for soft in core:
            self._weights[soft] -= weight
            if not self._weights[soft]:
                del self._weights[soft]
            self._add_next_slice(soft)
        if len(core) > 1:
            self._waiting.append((core, weight))

    def _pay_false_literals(self) -> None:
        store = self._search.store
        for soft in list(self._weights):
            truth = truth_of(store, *soft)
            if truth:
                weight = self._weights.pop(soft)
                if truth < 0:
                    self.lower_bound += weight
                    self._add_next_slice(soft)

    def _add_next_slice(self, soft: Literal) -> None:
        """Pays at once for the slices that are false at the root."""
        coefficient = self._coefficients.pop(soft, 0)
        if coefficient:
            x, _, value = soft
            following = self._following(x, coefficient, value)
            low, high = self._search.store.bounds(x)
            best = max(following, low) if coefficient > 0 else min(following, high)
            self.lower_bound += coefficient * (best - following)
            self._add_slice(x, coefficient, best)

    def _add_slice(self, x: int, coefficient: int, value: int) -> None:
        soft = x, LE if coefficient > 0 else GE, value
        if truth_of(self._search.store, *soft) <= 0:
            self._weights[soft] = coefficient * (self._following(x, coefficient, value) - value)
            self._coefficients[soft] = coefficient

    def _following(self, x: int, coefficient: int, value: int) -> int:
        """The next dearer value of the first domain."""
        domain = self._search.store.domains[x]
        return domain.at(domain.rank(value + 1) if coefficient > 0 else domain.rank(value) - 1)

    def _add_counters(self) -> bool:
        """Gives each waiting core its term. Returns False if the spare variables run out."""
        search, rows = self._search, []
        if sum(1 + len(core) for core, _ in self._waiting) > len(self._spares):
            return False
        for core, weight in self._waiting:
            counter, rhs = self._new_variable(len(core)), 0
            terms: dict[int, int] = {}
            for soft in core:
                x, coefficient, constant = self._violation(soft)
                terms[x] = terms.get(x, 0) + coefficient
                rhs -= constant
            terms[counter] = -1
            rows.append(Linear(tuple(terms.values()), tuple(map(Var, terms)), "le", rhs))
            search.add_clause([(counter, GE, 1)])
            self._add_slice(counter, weight, 1)
        self._waiting.clear()
        search.add_inequalities(rows)
        return True

    def _violation(self, soft: Literal) -> tuple[int, int, int]:
        """x, a and b, such that `a * x + b` is at least 1 if the literal is false, and else 0."""
        x, kind, _ = soft
        domain = self._search.store.domains[x]
        if (domain.low, domain.high) == (0, 1):
            return (x, 1, 0) if kind == LE else (x, -1, 1)
        if soft not in self._violations:
            self._violations[soft] = self._new_variable(1)
            self._search.add_clause([soft, (self._violations[soft], GE, 1)])
        return self._violations[soft], 1, 0

    def _new_variable(self, high: int) -> int:
        x = self._spares.pop()
        self._search.add_clause([(x, LE, high)])
        return x

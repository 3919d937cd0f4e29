"""The relaxation at the nodes of the learning search."""

from __future__ import annotations

import cython

from tdsolve import parameters
from tdsolve.learning.search import Guide, LearningSearch
from tdsolve.relaxation.branching import FractionalBrancher
from tdsolve.relaxation.explainer import CombinationExplainer
from tdsolve.relaxation.relaxation import Relaxation
from tdsolve.relaxation.simplex import SimplexStatus

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import EQ, GE, LE, NE
    from tdsolve.relaxation.program import OBJECTIVE

    DIVING, PSEUDO_COSTS, ACTIVITIES = range(3)


class RelaxationGuide(Guide):
    """Solves the relaxation at each fixpoint, propagates its inequality, and branches by it.

    The search may hold no constraint beyond the model and the query's upper bound, since what it
    finds at level 0 goes into cuts and into `root_bound`.
    """

    def __init__(self, search: LearningSearch, relaxation: Relaxation) -> None:
        # The search is not kept: it holds the guide, and both must be freed at once.
        self._store, self._explanations = search.store, search.explanations
        self._branching, self._relaxation = search.branching, relaxation
        self._program, self._simplex = relaxation.program, relaxation.simplex
        self._proof = relaxation.proof
        columns = relaxation.branching_columns()
        self._brancher = FractionalBrancher(self._program, self._simplex, columns)
        self.rule = DIVING
        self.root_bound: int | None = None
        self.solves = self.inferences = self._cutoff = 0  # an inference refutes or narrows a node
        # A dive makes that many more decisions from the same point, unless it leaves this level.
        self._batch = self._batch_level = 0
        self._is_optimal = False  # whether the program's point is an optimum of this node

    def infer(self) -> bool:
        program, relaxation = self._program, self._relaxation
        program.read_bounds(self._store)
        is_deeper = self._store.level >= self._batch_level
        if self.rule == DIVING and self._batch > 0 and is_deeper and self._brancher.fractions():
            return True
        self._batch = 0
        if self._is_optimal and self._cutoff == program.upper.at[OBJECTIVE]:
            if self._simplex.keeps_optimum():
                return True
        self._cutoff = program.upper.at[OBJECTIVE]
        status = relaxation.solve(parameters.LP_LONGEST_CALL, self.rule == DIVING)
        self.solves += 1
        self._is_optimal = status is SimplexStatus.OPTIMAL
        self._brancher.learn(self._is_optimal or status is SimplexStatus.CUT_OFF)
        if not relaxation.derive():
            return True
        if self._store.level == 0:
            self.root_bound = relaxation.lower_bound()
        if self._proof.slack() >= 0 and self._cutoff >= program.highest_activity:
            return True  # with no upper bound, reduced costs fix next to nothing
        self._proof.weaken()
        if self._proof.slack() >= 0:
            return self._fix_by_reduced_costs()
        self._lend()
        return False

    def _fix_by_reduced_costs(self) -> bool:
        """Bounds propagation on the inequality. The columns keep their bounds meanwhile."""
        program, proof, store = self._program, self._proof, self._store
        slack, is_lent = proof.slack(), False
        for i in range(proof.support.size):
            column = proof.support.at[i]
            c, low, high = proof.coefficient[column], program.low[column], program.high[column]
            if abs(c) * (high - low) <= slack:
                continue
            if not is_lent:
                is_lent = True
                self._lend()
            x, value = program.variable[column], program.value[column]
            if program.is_indicator[column]:
                holds = store.remove(x, value) if c > 0 else store.assign(x, value)
            elif c > 0:
                holds = store.set_max(x, value + low + slack // c)
            else:
                holds = store.set_min(x, value + high - slack // -c)
            if not holds:
                return False
        return True

    def _lend(self) -> int:
        self.inferences += 1
        return self._explanations.lend(CombinationExplainer(self._explanations.reason, self._proof))

    def choose(self) -> bool:
        if not self._is_optimal:
            return False
        brancher = self._brancher
        if self.rule == DIVING:
            if not self._batch:
                self._batch = 1 + int(brancher.fractions() * parameters.LP_DIVE_BATCH)
            self._batch, self._batch_level = self._batch - 1, self._store.level + 1
            is_fractional = brancher.dive()
        elif self.rule == PSEUDO_COSTS:
            is_fractional = brancher.branch()
        elif brancher.fractions():
            return False
        else:
            is_fractional = False
        if not (is_fractional or brancher.complete()):
            return False
        column, store, branching = brancher.column, self._store, self._branching
        x, value = self._program.variable[column], self._program.value[column]
        if not self._program.is_indicator[column]:
            return branching.suggest(x, GE if brancher.is_up else LE, value + brancher.bound)
        if not store.is_interval(x):
            return branching.suggest(x, EQ if brancher.is_up else NE, value)
        if brancher.is_up or store.min[x] < value < store.max[x]:
            return branching.suggest_value(x, value)
        if value == store.min[x]:
            return branching.suggest(x, GE, value + 1)
        return branching.suggest(x, LE, value - 1)

"""The search loop of lazy clause generation: propagate, learn, backjump, restart.

Source: Ohrimenko, Stuckey and Codish, "Propagation via Lazy Clause Generation", Constraints, 2009.
"""

from __future__ import annotations

from collections.abc import Iterable

import cython

from tdsolve import parameters
from tdsolve._native.arrays import IntList, LongList, Memory
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.propagators.arithmetic.linear import LinearBounds
from tdsolve.learning.analysis import ConflictAnalysis
from tdsolve.learning.branching import ActivityBranching
from tdsolve.learning.clause_database import make_true, negated_value, truth_of
from tdsolve.learning.explainers.linear import LinearExplainer
from tdsolve.learning.posting import explained_engine
from tdsolve.model.flat import Linear
from tdsolve.model.model import Model

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import DECISION, EVENT_FIELDS, VARIABLE

    PAUSED, SOLUTION, REFUTED, CORE = range(4)


class Guide(Memory):
    """What another module may add to the search: more inference, or its own decisions."""

    def infer(self) -> bool:
        """Runs at each fixpoint, after the assumptions. Returns False on failure.

        It may narrow the store, or fail, after it has called `Explanations.lend`.
        """
        return True

    def choose(self) -> bool:
        """Returns True once it has called `ActivityBranching.suggest`, or False for its choice."""
        return False


class LearningSearch(Memory):
    """Conflict-driven clause learning over the engine's propagators.

    A literal is a triple: a variable, one of GE, LE, EQ and NE, and a value. On an interval domain
    it must be a bound. `run` ends in one of four states:

    - PAUSED: it has done the work that it was given, and can go on;
    - SOLUTION: `values` is one. Add a clause or change the assumptions before going on;
    - REFUTED: there is no solution, with any assumptions;
    - CORE: there is none under the assumptions whose positions are in `core`.
    """

    guide: Guide | None

    def __init__(self, model: Model, consistency: str, deadline: Deadline, seed: int = 0) -> None:
        self.deadline = deadline
        self.explanations = explained_engine(model, consistency, deadline)
        self.engine, self.clauses = self.explanations.engine, self.explanations.clauses
        self.store, self.log = self.engine.store, self.explanations.log
        self.branching = ActivityBranching(self.clauses.atoms, seed)
        self._analysis = ConflictAnalysis(self.explanations, self.branching)
        self.guide = None
        self.core: list[int] = []
        self._assumptions = LongList()  # three numbers for each
        self._assumed = IntList()  # for each of the first levels, the assumption that it decides
        self._next_assumption = 0
        self.nodes = self.backtracks = self.restarts = 0
        self.max_backtracks = 1 << 62  # at which `run` pauses
        self.restart_unit = parameters.LCG_RESTART_UNIT
        self._restart_at = self.restart_unit
        self._luby_index = self._luby_term = 1
        self._reduction_gap = self._reduce_at = parameters.LCG_FIRST_REDUCTION
        self.is_refuted = not self.engine.propagate()

    def values(self) -> list[int]:
        return [self.store.min[x] for x in range(self.store.count)]

    def negated_decisions(self) -> list[tuple[int, int, int]]:
        """A clause that rules out the present node, and nothing else."""
        numbers = self.explanations.decisions.to_list()
        decisions = zip(numbers[::3], numbers[1::3], numbers[2::3], strict=True)
        return [(x, kind ^ 1, negated_value(kind, value)) for x, kind, value in decisions]

    def add_clause(self, literals: Iterable[tuple[int, int, int]]) -> bool:
        """Goes back to level 0, and adds a clause for good. Returns False if that refutes all."""
        if not self.return_to_root():
            return False
        clause = IntList()
        for x, kind, value in literals:
            truth = truth_of(self.store, x, kind, value)
            if truth > 0:
                return True
            if truth == 0:
                clause.push(self.clauses.atoms.literal(x, kind, value, True))
        distinct = dict.fromkeys(clause.to_list())
        clause.size = 0
        for literal in distinct:
            clause.push(literal)
        if clause.size == 1:
            self.clauses.assert_literal(clause.at[0], 0)
        elif clause.size:
            self.clauses.add(clause, 0)
        else:
            self.is_refuted = True
        return self.return_to_root()

    def add_inequalities(self, inequalities: Iterable[Linear]) -> bool:
        """The same for linear constraints. It costs as much as to wake every propagator."""
        if not self.return_to_root():
            return False
        for inequality in inequalities:
            self.engine.add(LinearBounds(self.store, inequality))
            self.explanations.add_propagator(LinearExplainer(self.explanations.reason, inequality))
        self.engine.subscribe()
        return self.return_to_root()

    def assume(self, literals: Iterable[tuple[int, int, int]]) -> None:
        """Goes back to level 0, and replaces the assumptions."""
        self.backjump(0)
        self._assumptions.size = self._next_assumption = 0
        for x, kind, value in literals:
            self._assumptions.push(x)
            self._assumptions.push(kind)
            self._assumptions.push(value)

    def return_to_root(self) -> bool:
        """Goes back to level 0, and propagates there. Returns False if the model is refuted."""
        self.backjump(0)
        self.is_refuted = self.is_refuted or not self.engine.propagate()
        return not self.is_refuted

    def run(self, work: int) -> int:
        """Searches for about that much work, as `Deadline.spend` counts it."""
        end = self.deadline.work + work
        while not self.is_refuted:
            if not self.engine.propagate():
                if not self._learn():
                    break
                continue
            if self.deadline.work > end or self.backtracks >= self.max_backtracks:
                return PAUSED
            if self.backtracks >= self._restart_at:
                self._restart()
            elif 3 * self._next_assumption < self._assumptions.size:
                if not self._decide_assumption():
                    return CORE
            elif self.guide is not None and not self.guide.infer():
                self.store.forget_changes()
                if not self._learn():
                    break
            elif not self.store.pending and not self._decide_next():
                return SOLUTION
        self.is_refuted = self.is_refuted or self.log.root_level == 0
        return REFUTED

    def _decide_next(self) -> bool:
        branching = self.branching
        if not ((self.guide is not None and self.guide.choose()) or branching.choose()):
            return False
        self.nodes += 1
        self.decide(branching.variable, branching.kind, branching.value)
        return True

    def decide(self, x: int, kind: int, value: int) -> int:
        """Opens a level with an undecided literal."""
        self.open_level()
        decisions, at = self.explanations.decisions.at, 3 * (self.store.level - 1)
        decisions[at], decisions[at + 1], decisions[at + 2] = x, kind, value
        self.log.cause = DECISION
        make_true(self.store, x, kind, value)
        return self.deadline.spend(40)

    def open_level(self) -> int:
        self.store.push()
        return self.explanations.decisions.resize(3 * self.store.level)

    def _decide_assumption(self) -> bool:
        """Returns False, with a core, if the next assumption is false."""
        assumptions, at = self._assumptions.at, 3 * self._next_assumption
        x, kind, value = assumptions[at], assumptions[at + 1], assumptions[at + 2]
        truth = truth_of(self.store, x, kind, value)
        if truth < 0:
            reason = self.explanations.reason
            reason.items.size = 0
            reason.look_before(self.log.size)
            reason.require(x, kind ^ 1, negated_value(kind, value))
            levels = self._analysis.decision_levels()
            assumed = self._assumed.to_list()
            self.core = sorted([self._next_assumption, *[assumed[level - 1] for level in levels]])
            return False
        if truth == 0:
            self._assumed.push(self._next_assumption)
            self.decide(x, kind, value)
        self._next_assumption += 1
        return True

    def _learn(self) -> bool:
        """Learns from the conflict, backjumps and asserts. Returns False if the root fails."""
        analysis = self._analysis
        self.backtracks += 1
        if self.store.level <= self.log.root_level:
            return False
        self.explanations.explain_failure()
        if not analysis.analyse():
            return False
        self.branching.decay()
        self.backjump(max(analysis.backjump_level, self.log.root_level))
        address = self.clauses.add(analysis.clause, analysis.lbd)
        self.clauses.assert_literal(analysis.clause.at[0], address)
        return True

    def backjump(self, level: int) -> int:
        log, atoms = self.log, self.clauses.atoms
        if level >= self.store.level:
            return 0
        end = log.size
        log.undo_to(level)
        for event in range(log.size, end):
            self.branching.before_undo(log.events.at[EVENT_FIELDS * event + VARIABLE])
        self.store.undo_to(level)
        for event in range(log.size, end):
            atoms.forget(event)
        self.clauses.heard = min(self.clauses.heard, log.size)
        self.explanations.undo_to(level)
        # An assumption that was true without a decision may not be so now.
        if level <= self._assumed.size and self._assumptions.size:
            self._assumed.size = level
            self._next_assumption = self._assumed.at[level - 1] + 1 if level else 0
        return self.deadline.spend(10 * (end - log.size))

    def _restart(self) -> int:
        """Restarts come after the Luby sequence of conflicts, by Knuth's reluctant doubling."""
        self.restarts += 1
        if self._luby_index & -self._luby_index == self._luby_term:
            self._luby_index, self._luby_term = self._luby_index + 1, 1
        else:
            self._luby_term *= 2
        self._restart_at = self.backtracks + max(self.restart_unit * self._luby_term, 1)
        self.branching.by_atoms = self._luby_index % parameters.LCG_VARIABLE_PERIOD != 0
        self.branching.is_optimistic = self._luby_index & 1 == 1
        if self.log.root_level or self.backtracks < self._reduce_at:
            return self.backjump(max(self._assumed.size, self.log.root_level))
        self._reduction_gap += parameters.LCG_REDUCTION_GROWTH
        self._reduce_at = self.backtracks + self._reduction_gap
        if self.return_to_root():
            self.clauses.reduce()
        return 0

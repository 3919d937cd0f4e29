"""Runs the binary network, the nogoods and the propagators to their common fixpoint."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import Any

import cython

from tdsolve import parameters
from tdsolve._native.arrays import IntList, Memory
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.engine.binary import BinaryNetwork
from tdsolve.consistency.engine.clauses import ClauseNetwork
from tdsolve.consistency.engine.diophantine import has_no_integer_solution
from tdsolve.consistency.engine.event_log import EventListener
from tdsolve.consistency.engine.negative_cycle import has_negative_cycle
from tdsolve.consistency.engine.nogoods import Nogoods
from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.engine.store import Store
from tdsolve.model.domain import Domain

if not cython.compiled:
    from tdsolve.consistency.engine.binary import ARC, TARGET
    from tdsolve.consistency.engine.event_log import ALL_DECISIONS
    from tdsolve.consistency.engine.propagator import COSTLY
    from tdsolve.consistency.engine.store import FIXED

    PROPAGATOR, EVENT, POSITION, ENTAILED_FLAG, SUBSCRIPTION = range(5)
    FIRST_CLAUSE = -2


class Engine(Memory):
    """The propagation loop: it holds the store and the constraints, and computes their fixpoint.

    Add the constraints, call `finalize`, then call `propagate` after each change to the store. A
    changed variable first revises its binary constraints, clauses and nogoods, and then queues the
    propagators that subscribe to it. The cheapest queued propagator runs next.

    An engine that `learns` logs each change with its cause. Its `listener` then holds the clauses
    and the nogoods, and the cause of a failure is in the log too.

    Source: Schulte and Stuckey, "Efficient Constraint Propagation Engines", TOPLAS, 2008.
    """

    listener: EventListener

    def __init__(
        self,
        domains: Sequence[Domain],
        consistency: str,
        deadline: Deadline,
        intervals: Container[int] = (),
    ) -> None:
        self.store = Store(domains, intervals)
        self.binary = BinaryNetwork(self.store)
        self.clauses = ClauseNetwork(self.store)
        self.nogoods = Nogoods(self.store)
        self.propagators: list[BasePropagator] = []
        # Row r of the model became the items from `at[r]` to `at[r + 1]` of each kind.
        self.binaries_posted, self.clauses_posted = IntList(), IntList()
        self.propagators_posted = IntList()
        self.consistency = consistency  # auto, ac or bc: which propagators to post
        self.shared: dict[Any, Any] = {}  # a cache for the `post_*` functions
        self.deadline = deadline
        # After a failure: a binary constraint's number, `binary.count` plus a propagator's, -1 for
        # a nogood, or `FIRST_CLAUSE - c` for clause c.
        self.failed_constraint = -1
        self._work = 0
        self.learns = False

    def start_learning(self, listener: EventListener) -> None:
        """Call it before any constraint is added. The store must have its log."""
        self.learns, self.listener = True, listener

    def add(self, propagator: BasePropagator) -> int:
        propagator.deadline = self.deadline
        self.propagators.append(propagator)
        return 0

    def mark_posted(self) -> int:
        """Notes that one row of the model has been posted, and the next begins."""
        self.binaries_posted.push(self.binary.count)
        self.clauses_posted.push(self.clauses.count)
        return self.propagators_posted.push(len(self.propagators))

    def finalize(self) -> None:
        """Ends the adding, and schedules everything for the first `propagate`."""
        self.binary.finalize()
        self.clauses.finalize()
        self.shared.clear()
        self.subscribe()
        for x in range(self.store.count):
            if self.binary.first_arc[x] < self.binary.first_arc[x + 1]:
                self.store.touch(x, FIXED if self.store.size[x] == 1 else 1)

    def subscribe(self) -> int:
        """Schedules all propagators. An engine that learns may add more at level 0, and call it."""
        arrays = self._arrays = Memory()
        # A queue for each priority, linked through `_next`: -1 ends one, -2 is "not waiting".
        self._next = arrays.ints(len(self.propagators), -2)
        self._first = arrays.ints(COSTLY + 1, -1)
        self._last = arrays.ints(COSTLY + 1, -1)
        self._slow_after = parameters.SLOW_CONVERGENCE_RUNS * (len(self.propagators) + 20)
        first = self.first_subscription = arrays.ints(self.store.count + 2)
        for propagator in self.propagators:
            for position, event in propagator.subscriptions:  # noqa: B007
                first[propagator.scope[position] + 2] += 1
        for x in range(self.store.count):
            first[x + 2] += first[x + 1]
        self.subscriptions = arrays.ints(SUBSCRIPTION * first[self.store.count + 1])
        for propagator_id, propagator in enumerate(self.propagators):
            for position, event in propagator.subscriptions:
                entry = SUBSCRIPTION * first[propagator.scope[position] + 1]
                first[propagator.scope[position] + 1] += 1
                self.subscriptions[entry + PROPAGATOR] = propagator_id
                self.subscriptions[entry + EVENT] = event
                self.subscriptions[entry + POSITION] = position if propagator.advised else -1
                self.subscriptions[entry + ENTAILED_FLAG] = propagator.entailed_flag
            if not self.learns:
                propagator.subscriptions.clear()
            self._schedule(propagator_id, propagator.priority)
        return 0

    def propagate(self) -> bool:
        """Returns False on failure, after which the store must be undone."""
        runs, slow_after = 0, self._slow_after
        while self._process_changes():
            propagator_id = self._next_waiting()
            if propagator_id < 0:
                return True
            runs += 1
            if runs > slow_after:
                slow_after = 2 * runs
                if self._is_bound_to_fail(runs):
                    self._fail(self.binary.count + propagator_id)
                    if self.learns:
                        self.store.log.cause = ALL_DECISIONS
                    break
            if not self._run(propagator_id):
                break
        return False

    def _is_bound_to_fail(self, runs: int) -> bool:
        """Whether this fixpoint is bound to fail. Asking costs about as much as the runs did."""
        differences = []
        for propagator in self.propagators:
            differences += propagator.differences()
        steps = runs // 20
        return has_negative_cycle(differences, steps, self.deadline) or self.equations_clash(steps)

    def equations_clash(self, steps: int) -> bool:
        """Whether about that many steps show that the linear equations have no integer solution."""
        equations = []
        for propagator in self.propagators:
            equations += propagator.equations()
            if len(equations) > steps:
                return False
        return has_no_integer_solution(equations, steps, self.deadline)

    def is_free(self, x: int) -> bool:
        """Whether, at this fixpoint, every constraint on x is known to hold whatever x is."""
        store = self.store
        for i in range(self.first_subscription[x], self.first_subscription[x + 1]):
            if not store.trailed.at[self.subscriptions[SUBSCRIPTION * i + ENTAILED_FLAG]]:
                return False
        for arc in range(self.binary.first_arc[x], self.binary.first_arc[x + 1]):
            if store.size[self.binary.arcs[ARC * arc + TARGET]] > 1:
                return False
        return self.clauses.all_entailed_on(x)

    def _process_changes(self) -> bool:
        store, arcs = self.store, self.binary.first_arc
        while True:
            if self._work > 2000:
                self.deadline.spend(self._work)
                self._work = 0
            if self.learns and self.listener.heard < store.log.size:
                if not self.listener.propagate():
                    return self._fail(-1)
            if not store.pending:
                return True
            x = store.next_changed()
            event, cause = store.event[x], store.cause[x]
            store.event[x] = 0
            self._work += 8 + arcs[x + 1] - arcs[x]
            if arcs[x] < arcs[x + 1] and not self.binary.revise_from(x):
                return self._fail(self.binary.failed_constraint)
            if self.clauses.count and not self._revise_clauses(x):
                return self._fail(FIRST_CLAUSE - self.clauses.failed_clause)
            if event == FIXED and self.nogoods.count and not self.nogoods.on_fixed(x):
                return self._fail(-1)
            if self.first_subscription[x] < self.first_subscription[x + 1]:
                self._wake(x, event, cause)

    def _revise_clauses(self, x: int) -> bool:
        consistent = self.clauses.revise_from(x)
        self._work += 3 * self.clauses.visits
        self.clauses.visits = 0
        return consistent

    def _wake(self, x: int, event: int, cause: int) -> int:
        entries = self.subscriptions
        self._work += self.first_subscription[x + 1] - self.first_subscription[x]
        for i in range(self.first_subscription[x], self.first_subscription[x + 1]):
            entry = SUBSCRIPTION * i
            if (
                event < entries[entry + EVENT]
                or self.store.trailed.at[entries[entry + ENTAILED_FLAG]]
            ):
                continue
            propagator_id, position = entries[entry + PROPAGATOR], entries[entry + POSITION]
            if position < 0 and (propagator_id == cause or self._next[propagator_id] != -2):
                continue
            propagator = self.propagators[propagator_id]
            if (
                (position < 0 or propagator.advise(position))
                and propagator_id != cause
                and self._next[propagator_id] == -2
            ):
                self._schedule(propagator_id, propagator.priority)
        return 0

    def _schedule(self, propagator_id: int, priority: int) -> None:
        if self._first[priority] < 0:
            self._first[priority] = propagator_id
        else:
            self._next[self._last[priority]] = propagator_id
        self._last[priority] = propagator_id
        self._next[propagator_id] = -1

    def _next_waiting(self) -> int:
        for priority in range(COSTLY + 1):
            propagator_id = self._first[priority]
            if propagator_id >= 0:
                self._first[priority] = self._next[propagator_id]
                self._next[propagator_id] = -2
                return propagator_id
        return -1

    def _run(self, propagator_id: int) -> bool:
        propagator = self.propagators[propagator_id]
        # One that is told of each change need not read its whole scope.
        reading = min(propagator.arity, 16) if propagator.advised else propagator.arity
        self._work += (8 + 2 * reading) << (2 * (propagator.priority == COSTLY))
        self.store.running_propagator = propagator_id if propagator.idempotent else -1
        if self.learns:
            self.store.log.cause = self.binary.count + propagator_id
        consistent = propagator.propagate()
        self.store.running_propagator = -1
        return consistent or self._fail(self.binary.count + propagator_id)

    def _fail(self, failed_constraint: int) -> bool:
        self.failed_constraint = failed_constraint
        if self.learns and failed_constraint >= 0:
            self.store.log.cause = failed_constraint
        self.store.forget_changes()
        while self._next_waiting() >= 0:
            pass
        return False

"""The decisions of the learning search: by activity, towards the saved values.

Sources: Pipatsrisawat and Darwiche, "A Lightweight Component Caching Scheme for Satisfiability
Solvers", SAT 2007; Demirović, Chu and Stuckey, "Solution-Based Phase Saving for CP", CP 2018.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import cython

from tdsolve import parameters
from tdsolve._native.arrays import Memory
from tdsolve._native.rng import Rng
from tdsolve.learning.activity import ActivityHeap
from tdsolve.learning.atoms import Atoms

if not cython.compiled:
    from tdsolve.consistency.engine.event_log import EQ, GE, LE

    ORDINARY, COSTED, FIXED_LAST, NEVER_FIXED = range(4)


class ActivityBranching(Memory):
    """Chooses the next decision, and leaves it in `variable`, `kind` and `value`.

    It keeps activities both for atoms and for variables. While `by_atoms` is set, it decides the
    most active atom, which splits a domain where the conflicts did. Otherwise, and once no active
    atom is left, it gives the most active variable its *phase*: the value that it had last, or
    while `follows_targets` is set, its value in the best solution. While `is_optimistic` is set, a
    term of the objective goes for its cheapest value instead.
    """

    def __init__(self, atoms: Atoms, seed: int) -> None:
        self.atoms = atoms
        self.store = self.atoms.store
        store = self.store
        self.by_atoms, self.follows_targets, self.is_optimistic = True, False, True
        self._decay = parameters.LCG_ACTIVITY_DECAY
        self._roles = self.ints(store.count, ORDINARY)
        self.phases, self._targets = self.longs(store.count), self.longs(store.count)
        self._cheapest = self.longs(store.count)
        self._open = ActivityHeap(store.count)
        rng = Rng(seed)
        for x in range(store.count):
            self.phases[x] = self._targets[x] = store.min[x]
            # Until conflicts say more, variables come in the order of their declaration.
            start = rng.fraction() if seed else 1 - x / store.count
            self._open.set_activity(x, start * 1e-3)
            self._open.insert(x)

    def leave_open(self, variables: Iterable[int]) -> None:
        """A solution need not fix these variables: any value that is left must do."""
        for x in variables:
            self._roles[x] = NEVER_FIXED

    def set_cheapest(self, x: int, value: int) -> None:
        """For a term of the objective."""
        self._roles[x], self._cheapest[x] = COSTED, value
        self.prefer(x, value)

    def fix_last(self, x: int, value: int) -> None:
        """For the objective's variable, which would otherwise try its values one by one."""
        self._roles[x] = FIXED_LAST
        self.phases[x] = self._targets[x] = value
        self._open.set_activity(x, -1)

    def prefer(self, x: int, value: int) -> None:
        """Sets the phase of a variable, and its target."""
        if self._roles[x] != FIXED_LAST:
            self.phases[x] = self._targets[x] = value

    def follow(self, solution: Sequence[int]) -> None:
        """Makes a solution the target, for the first variables or for all."""
        for x, value in enumerate(solution):
            self.prefer(x, value)
        self.follows_targets = True

    def bump(self, x: int, kind: int, value: int, is_in_clause: bool) -> int:
        """Notes that a literal took part in a conflict."""
        if self._roles[x] == FIXED_LAST:
            return 0
        self._open.bump(x)
        may_add = is_in_clause or 0 < self.store.capacity[x] <= 64
        literal = self.atoms.literal(x, kind, value, may_add)
        if literal >= 0:
            self.atoms.undecided.bump(literal >> 1)
        return 0

    def decay(self) -> None:
        self._open.decay(self._decay)
        self.atoms.undecided.decay(self._decay)

    def before_undo(self, x: int) -> None:
        if self.store.size[x] == 1:
            self._open.insert(x)
            if self._roles[x] != FIXED_LAST:
                self.phases[x] = self.store.min[x]

    def choose(self) -> bool:
        """Returns False if every variable that a solution needs is fixed."""
        return (self.by_atoms and self._choose_atom()) or self._choose_variable()

    def _choose_atom(self) -> bool:
        atoms, queue = self.atoms, self.atoms.undecided
        while queue.size and atoms.truth.at[2 * queue.top()]:
            queue.pop()
        if not queue.size:
            return False
        literal = atoms.last_true.at[queue.top()]
        x = atoms.variable(literal)
        if self.follows_targets and self._roles[x] != NEVER_FIXED:
            literal, value, target = 2 * queue.top(), atoms.value(2 * queue.top()), self._target(x)
            literal ^= target < value if literal & 3 == GE else target != value
        return self.suggest(x, literal & 3, atoms.value(literal))

    def _choose_variable(self) -> bool:
        store, queue = self.store, self._open
        while queue.size:
            x = queue.top()
            if store.size[x] > 1 and self._roles[x] != NEVER_FIXED:
                return self.suggest_value(x, self._target(x))
            queue.pop()
        return False

    def _target(self, x: int) -> int:
        if self.is_optimistic and self._roles[x] == COSTED:
            return self._cheapest[x]
        return self._targets[x] if self.follows_targets else self.phases[x]

    def suggest_value(self, x: int, value: int) -> bool:
        """Chooses a step that takes an open variable to that value, or to one near it."""
        store = self.store
        if value <= store.min[x]:
            return self.suggest(x, LE, store.min[x])
        if value >= store.max[x]:
            return self.suggest(x, GE, store.max[x])
        if store.is_interval(x) or not store.contains(x, value):
            return self.suggest(x, LE, value)
        return self.suggest(x, EQ, value)

    def suggest(self, x: int, kind: int, value: int) -> bool:
        """Chooses an undecided literal, which on an interval must be a bound. Returns True."""
        self.variable, self.kind, self.value = x, kind, value
        return True

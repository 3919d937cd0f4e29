"""Builds a schedule through the engine, one task at a time."""

from __future__ import annotations

import cython

from tdsolve._native.arrays import Memory
from tdsolve._native.rng import Rng
from tdsolve.consistency.engine.engine import Engine
from tdsolve.consistency.propagators.scheduling.tasks import least_positive
from tdsolve.greedy.resources import ResourceUse

if not cython.compiled:
    PLACING, ALL_PLACED, STUCK = range(3)


class Dispatcher(Memory):
    """Takes the task that must end first, and fixes it: present, smallest, and at its earliest.

    That order keeps to every precedence, even among optional tasks, whose starts no resource moves.
    Ties, such as the alternatives of one operation, go to the task that can end first.

    Propagation follows each choice, and a choice that fails is ruled out. If that fails too, the
    schedule is given up rather than repaired, and the task comes sooner in the next one, as in
    squeaky-wheel optimisation (Joslin and Clements, 1999). The caller undoes the store.
    """

    def __init__(self, engine: Engine, usages: list[ResourceUse], seed: int) -> None:
        self.engine = engine
        self.store = self.engine.store
        self.count = len(usages)
        self.origins = self.ints_of([usage.origin for usage in usages])
        self.lengths = self.ints_of([usage.length for usage in usages])
        self.heights = self.ints_of([usage.height for usage in usages])  # negative on a machine
        self.least = self.longs_of([least_positive(self.store.domains[u.length]) for u in usages])
        self.open_tasks = self.ints(self.count)
        self.ready = self.longs(self.count)  # an optional task cannot be present and start sooner
        self.due = self.longs(self.count)  # the latest end at the root, if it is present
        self.advance = self.reals(self.count)  # by how much it is taken to be more urgent
        self.measured = 0  # tasks that have their `due`
        self.rng = Rng(seed)

    def begin(self, failures: int) -> None:
        """Starts a schedule that may meet that many failures."""
        self.open_count, self.failures_left = self.count, failures
        for task in range(self.count):
            self.open_tasks[task] = task
            self.ready[task] = self.store.min[self.origins[task]]

    def place_next(self) -> int:
        """Returns PLACING, or else ALL_PLACED or STUCK."""
        if self.measured < self.count:
            self._measure(self.measured)
            self.measured += 1
            return PLACING
        task = self._most_urgent()
        if task < 0:
            return ALL_PLACED
        if self._open_size(task) >= 0:
            is_alive = self._try_presence(task)
        else:
            is_alive = self._place(task)
        if is_alive and self.failures_left >= 0:
            return PLACING
        self.advance[task] += self.rng.fraction() * (self.least[task] + self.advance[task] / 4)
        return STUCK

    def _measure(self, task: int) -> int:
        store, size = self.store, self._open_size(task)
        store.push()
        if size >= 0 and store.set_min(size, 1):
            self.engine.propagate()  # after a failure, any bound will do
        self.due[task] = store.max[self.origins[task]] + self.least[task]
        return store.undo_to(store.level - 1)

    def _open_size(self, task: int) -> int:
        """The length or the height of the task if that may still be 0, or else -1."""
        if self.store.min[self.lengths[task]] <= 0:
            return self.lengths[task]
        height = self.heights[task]
        return height if height >= 0 and self.store.min[height] <= 0 else -1

    def _is_done(self, task: int) -> bool:
        store, length, height = self.store, self.lengths[task], self.heights[task]
        if store.max[length] <= 0 or (height >= 0 and store.max[height] <= 0):
            return True
        if store.size[self.origins[task]] > 1 or store.size[length] > 1:
            return False
        return height < 0 or store.size[height] == 1

    def _most_urgent(self) -> int:
        """Returns -1 if no task is left."""
        store, best, position = self.store, -1, 0
        best_time, best_end = 0.0, 0
        self.engine.deadline.spend(self.open_count // 2)
        while position < self.open_count:
            task = self.open_tasks[position]
            if self._is_done(task):
                self.open_count -= 1
                self.open_tasks[position] = self.open_tasks[self.open_count]
                continue
            position += 1
            time = self.due[task] - self.advance[task]
            end = max(store.min[self.origins[task]], self.ready[task]) + self.least[task]
            if best < 0 or time < best_time or (time == best_time and end < best_end):
                best, best_time, best_end = task, time, end
        return best

    def _try_presence(self, task: int) -> bool:
        """Makes the task present and places it, unless it then starts later than was thought."""
        store, size, origin = self.store, self._open_size(task), self.origins[task]
        expected = max(store.min[origin], self.ready[task])
        store.push()
        if not (store.set_min(size, 1) and self.engine.propagate()):
            store.undo_to(store.level - 1)
            return store.set_max(size, 0) and self.engine.propagate()
        if store.min[origin] <= expected:
            return self._open_size(task) >= 0 or self._place(task)
        self.ready[task] = store.min[origin]
        store.undo_to(store.level - 1)
        return True

    def _place(self, task: int) -> bool:
        if self.heights[task] >= 0 and not self._fix_low(self.heights[task]):
            return False
        return self._fix_low(self.lengths[task]) and self._fix_low(self.origins[task])

    def _fix_low(self, x: int) -> bool:
        """Gives x a value near its least. Each failure doubles the number of values passed over."""
        store, stride = self.store, 1
        while store.size[x] > 1:
            value = store.min[x]
            store.push()
            if store.set_max(x, value) and self.engine.propagate():
                return True
            store.undo_to(store.level - 1)
            self.failures_left -= 1
            following = value + min(stride, store.max[x] - value)
            if not (store.set_min(x, following) and self.engine.propagate()):
                return False
            stride = 2 * min(stride, 1 << 60)
        return True

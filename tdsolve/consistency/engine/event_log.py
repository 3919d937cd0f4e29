"""The changes to the domains in the order in which they were made, for clause learning.

Source: Ohrimenko, Stuckey and Codish, "Propagation via Lazy Clause Generation", Constraints, 2009.
"""

from __future__ import annotations

import cython

from tdsolve._native.arrays import LongList, Memory
from tdsolve.consistency.engine.value_index import ValueIndex

if not cython.compiled:
    GE, LE, EQ, NE = range(4)
    VARIABLE, KIND, VALUE, OLD_BOUND, CAUSE, PREVIOUS, LEVEL, EVENT_FIELDS = range(8)
    DECISION, BOUNDS_MET, ASSIGNED, ALL_DECISIONS, CLAUSES = -1, -2, -3, -4, -5
    NEVER, AT_ROOT = -1, -2


class EventLog(Memory):
    """The events since the root, each a literal that became true, with its cause.

    A literal is `x >= v` (GE), `x <= v` (LE), `x = v` (EQ) or `x != v` (NE). Only a value between
    the new bounds gets an NE event. Only a bitset gets EQ events, and none for its first or last
    value, where a bound says the same. So a 0/1 variable has just one event.

    A cause is the number of a constraint, as in `Engine.failed_constraint`, or DECISION, or
    BOUNDS_MET for an EQ that follows from both bounds, or ASSIGNED for a bound that follows from
    an EQ, or `CLAUSES - c` for the clause at address c. Whoever narrows a domain sets `cause`.

    What happens up to `root_level` is taken as given, and is never part of an explanation.
    """

    def __init__(self, values: ValueIndex) -> None:
        self.values = values
        count = self.values.count
        self.events = LongList()
        self.events.reserve(EVENT_FIELDS)
        self.size = self.root_level = 0
        self.cause = DECISION
        self.is_assignment = False  # whether the cause states `x = v`, rather than two bounds
        # By `2 * x + GE` or `2 * x + LE`: the bound at the root, and its latest event after that.
        self.root_bound = self.longs(2 * count)
        self.latest = self.ints(2 * count, NEVER)
        self.fixed_by = self.ints(count, NEVER)  # the EQ event of a variable, or AT_ROOT
        self.first_value = self.ints(count + 1)
        for x in range(count):
            self.root_bound[2 * x + GE] = self.values.first_value[x]
            self.root_bound[2 * x + LE] = self.values.last_value[x]
            self.first_value[x + 1] = self.first_value[x] + self.values.capacity[x]
        # By `first_value[x] + index`: the NE event of that value, or AT_ROOT.
        self.removed_by = self.ints(self.first_value[count], NEVER)

    def note_hole(self, x: int, index: int, level: int) -> int:
        self.removed_by[self.first_value[x] + index] = self._next_event(level)
        return self._append(x, NE, self.values.value_at(x, index), index, self.cause, level)

    def note_bounds(
        self, x: int, old_low: int, old_high: int, low: int, high: int, level: int
    ) -> int:
        values, cause = self.values, self.cause
        has_equality = (
            low == high
            and values.first_value[x] < low < values.last_value[x]
            and not values.is_interval(x)
        )
        if has_equality and self.is_assignment:
            self._note_equality(x, low, cause, level)
            has_equality, cause = False, ASSIGNED
        if low > old_low:
            self._note_bound(x, GE, low, old_low, cause, level)
        if high < old_high:
            self._note_bound(x, LE, high, old_high, cause, level)
        if has_equality:
            self._note_equality(x, low, BOUNDS_MET, level)
        return 0

    def _note_equality(self, x: int, value: int, cause: int, level: int) -> int:
        self.fixed_by[x] = self._next_event(level)
        return self._append(x, EQ, value, value, cause, level)

    def _note_bound(self, x: int, kind: int, bound: int, old: int, cause: int, level: int) -> int:
        self._append(x, kind, bound, old, cause, level)
        if level <= self.root_level:
            self.root_bound[2 * x + kind] = bound
        else:
            self.events.at[EVENT_FIELDS * (self.size - 1) + PREVIOUS] = self.latest[2 * x + kind]
            self.latest[2 * x + kind] = self.size - 1
        return 0

    def _next_event(self, level: int) -> int:
        return self.size if level > self.root_level else AT_ROOT

    def _append(self, x: int, kind: int, value: int, old: int, cause: int, level: int) -> int:
        """For an NE event, the field of the old bound holds the index of the value."""
        at = EVENT_FIELDS * self.size
        if at + EVENT_FIELDS > self.events.capacity:
            self.events.reserve(at + EVENT_FIELDS)
        events = self.events.at
        events[at + VARIABLE] = x
        events[at + KIND] = kind
        events[at + VALUE] = value
        events[at + OLD_BOUND] = old
        events[at + CAUSE] = cause
        events[at + LEVEL] = level
        self.size += 1
        return 0

    def undo_to(self, level: int) -> None:
        """Drops the events of deeper levels. They stay readable until the next is appended."""
        events = self.events.at
        while self.size and events[EVENT_FIELDS * (self.size - 1) + LEVEL] > level:
            self.size -= 1
            at = EVENT_FIELDS * self.size
            x, kind = events[at + VARIABLE], events[at + KIND]
            if kind == NE:
                self.removed_by[self.first_value[x] + events[at + OLD_BOUND]] = NEVER
            elif kind == EQ:
                self.fixed_by[x] = NEVER
            elif events[at + LEVEL] > self.root_level:
                self.latest[2 * x + kind] = events[at + PREVIOUS]
            else:
                self.root_bound[2 * x + kind] = events[at + OLD_BOUND]


class EventListener(Memory):
    """Something that the engine runs before all else, whenever the log has grown."""

    heard: int

    def propagate(self) -> bool:
        """Sets `heard` to the number of events that it has read. Returns False on failure."""
        raise NotImplementedError

cimport cython

from tdsolve._native.arrays cimport LongList, Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve.consistency.engine.value_index cimport ValueIndex

cpdef enum:
    # The kinds of literal. The negation of one has the kind `kind ^ 1`.
    GE = 0
    LE = 1
    EQ = 2
    NE = 3

cdef enum:
    # The fields of an event.
    VARIABLE = 0
    KIND = 1
    VALUE = 2
    OLD_BOUND = 3
    CAUSE = 4
    PREVIOUS = 5
    LEVEL = 6
    EVENT_FIELDS = 7

cdef enum:
    # The causes that are no constraint.
    DECISION = -1
    BOUNDS_MET = -2
    ASSIGNED = -3
    ALL_DECISIONS = -4
    CLAUSES = -5

cdef enum:
    # In place of an event.
    NEVER = -1
    AT_ROOT = -2


@cython.final
cdef class EventLog(Memory):
    cdef ValueIndex values
    cdef LongList events
    cdef readonly long size
    cdef int root_level, cause
    cdef bint is_assignment
    cdef Longs root_bound
    cdef Ints latest, fixed_by, first_value, removed_by

    cdef int note_hole(self, int x, int index, int level) except -1
    @cython.locals(has_equality=bint)
    cdef int note_bounds(
        self, int x, long old_low, long old_high, long low, long high, int level
    ) except -1
    cdef int _note_equality(self, int x, long value, int cause, int level) except -1
    cdef inline int _note_bound(
        self, int x, int kind, long bound, long old, int cause, int level
    ) except -1
    cdef inline long _next_event(self, int level) noexcept
    cdef inline int _append(
        self, int x, int kind, long value, long old, int cause, int level
    ) except -1
    cdef void undo_to(self, int level) noexcept


cdef class EventListener(Memory):
    cdef long heard

    cdef bint propagate(self) except -1

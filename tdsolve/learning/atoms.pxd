cimport cython

from tdsolve._native.arrays cimport IntList, LongList, Memory
from tdsolve._native.lists cimport IntLists
from tdsolve.consistency.engine.event_log cimport (
    EQ, EVENT_FIELDS, GE, KIND, LE, NE, OLD_BOUND, VALUE, VARIABLE, EventLog,
)
from tdsolve.consistency.engine.store cimport Store
from tdsolve.learning.activity cimport ActivityHeap


@cython.final
cdef class Atoms(Memory):
    cdef Store store
    cdef EventLog log
    cdef IntList variables, truth, last_true, falsified, _unused
    cdef LongList values
    cdef ActivityHeap undecided
    cdef IntLists _points

    cdef int variable(self, int literal) noexcept
    cdef long value(self, int literal) noexcept
    cdef int literal(self, int x, int kind, long value, bint may_add) except -2
    cdef inline long _first_from(self, int x, long value) noexcept
    cdef int _add_point(self, int x, long value, long place) except -1
    cdef void _start_atom(self, int literal, int truth) noexcept
    cdef int hear(self, long event) except -1
    cdef int forget(self, long event) except -1
    @cython.locals(has_equalities=bint, low=long)
    cdef inline int _pass_points(self, long event, bint is_undone) except -1
    cdef inline int _make_true(self, int literal) except -1
    cdef inline void _make_undecided(self, int literal) noexcept
    cdef int drop_unused(self, IntList is_used) except -1

cimport cython

from tdsolve._native.arrays cimport IntList
from tdsolve._native.deadline cimport Deadline
from tdsolve._native.lists cimport IntLists
from tdsolve.consistency.engine.event_log cimport CLAUSES, EQ, GE, LE, EventListener, EventLog
from tdsolve.consistency.engine.store cimport Store
from tdsolve.learning.atoms cimport Atoms

cdef enum:
    # The fields of a clause.
    LENGTH = 0
    LBD = 1
    IDLE = 2
    LITERALS = 3


cdef class ClauseDatabase(EventListener):
    cdef Store store
    cdef EventLog log
    cdef Deadline deadline
    cdef Atoms atoms
    cdef IntList arena
    cdef IntLists _watches
    cdef long _visits, _glue, _good_lbd

    cdef int add(self, IntList literals, int lbd) except -1
    @cython.final
    @cython.locals(watch=int)
    cdef int _watch(self, int address) except -1
    @cython.final
    cdef int assert_literal(self, int literal, int address) except -1
    @cython.final
    cdef int _hear_events(self) except -1
    @cython.locals(consistent=bint)
    cdef bint propagate(self) except -1
    @cython.final
    @cython.locals(consistent=bint, i=long, start=long, end=long)
    cdef bint _visit(self, int false) except -1
    cdef void note_use(self, int address) noexcept
    cdef int drop_from(self, long address) except -1
    @cython.locals(is_needed=bint)
    cdef int reduce(self) except -1
    @cython.final
    cdef long _rank(self, long clause) noexcept
    @cython.locals(total=long)
    cdef long _median_rank(self) except -1


cpdef bint make_true(Store store, int x, int kind, long value) except -1
cpdef int truth_of(Store store, int x, int kind, long value) noexcept
cpdef long negated_value(int kind, long value) noexcept

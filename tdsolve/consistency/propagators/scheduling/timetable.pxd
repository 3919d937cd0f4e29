cimport cython

from tdsolve._native.bits cimport Longs
from tdsolve.consistency.engine.propagator cimport LINEAR, BasePropagator
from tdsolve.consistency.engine.store cimport BOUNDS, Store
from tdsolve.consistency.propagators.scheduling.profile cimport Profile
from tdsolve.consistency.propagators.scheduling.tasks cimport are_distinct, size_if_present


cdef class Timetable(BasePropagator):
    cdef int limit
    cdef bint has_grown
    cdef Longs least_length, least_height
    cdef Profile profile

    cdef bint propagate(self) except -1
    @cython.locals(room=long)
    cdef bint _filter(self, int task) except -1
    cdef bint _move(self, int task, long room) except -1
    @cython.locals(room=long)
    cdef bint _has_place(self, int task) noexcept
    @cython.locals(room=long)
    cdef bint _limit_height(self, int task) except -1
    cdef bint _limit_length(self, int task, long room) except -1

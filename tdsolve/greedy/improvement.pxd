cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve._native.rng cimport Rng
from tdsolve.greedy.serial cimport SerialScheme


@cython.final
cdef class ScheduleImprovement(Memory):
    cdef int count, terms
    cdef bint adds
    cdef long mean_duration
    cdef readonly double overrun, cost
    cdef SerialScheme forward, backward
    cdef Rng rng
    cdef Ints term_activities
    cdef Longs earliest, latest, durations, term_offsets, term_weights, priorities, current

    @cython.locals(reach=long, activity=int)
    cpdef bint try_neighbour(self) except -1
    cdef bint _generate(self) except -1
    @cython.locals(overrun=double, cost=double, value=double, is_better=bint)
    cdef bint _shift_left(self) except -1
    @cython.locals(end=long)
    cdef int _shift_right(self) except -1

cimport cython

from tdsolve._native.arrays cimport IntList, LongList, Memory
from tdsolve._native.bits cimport Ints, Longs, Reals
from tdsolve._native.deadline cimport Deadline
from tdsolve.consistency.engine.store cimport Store

cpdef enum:
    OBJECTIVE = 0


@cython.final
cdef class IntegerProgram(Memory):
    cdef readonly Deadline deadline
    cdef readonly list columns
    cdef readonly int width
    cdef readonly object cost_unit, cost_offset
    cdef long _least_activity, highest_activity
    cdef Ints variable, is_indicator
    cdef Longs value, span, low, high, root_low, root_high
    cdef Reals point
    cdef IntList start, column
    cdef LongList coefficient, lower, upper, magnitude

    @cython.locals(x=int, low=long, high=long)
    cpdef int read_bounds(self, Store store) except -1
    cpdef double activity(self, int row) noexcept
    @cython.locals(least=long, most=long)
    cpdef (long, long) activity_range(self, int row) noexcept
    @cython.locals(excess=double, norm=double, size=double)
    cpdef double violation(self, int row) noexcept

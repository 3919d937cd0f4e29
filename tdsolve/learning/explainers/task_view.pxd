cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve.learning.reason cimport Reason


@cython.final
cdef class TaskView(Memory):
    cdef Reason reason
    cdef int open_count, focus
    cdef Ints variables, open_positions
    cdef Longs low, high, least

    cdef void load(self) noexcept
    cdef bint was_raised(self) noexcept
    cdef int require_size(self, int position) except -1

cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Longs


@cython.final
cdef class Loads(Memory):
    cdef int count
    cdef long visits
    cdef Ints first, last
    cdef Longs capacities, times, room

    cdef void clear(self) noexcept
    cdef long earliest_fit(self, int resource, long start, long length, long height) noexcept
    cdef void occupy(self, int resource, long start, long length, long height) noexcept
    @cython.locals(low=int, high=int, middle=int)
    cdef inline int _step_at(self, int resource, long time) noexcept
    @cython.locals(moved=long)
    cdef int _split(self, int resource, long time) noexcept

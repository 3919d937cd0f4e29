cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve._native.deadline cimport Deadline
from tdsolve._native.heap cimport Heap
from tdsolve.greedy.loads cimport Loads


@cython.final
cdef class SerialScheme(Memory):
    cdef int count
    cdef Deadline deadline
    cdef Loads loads
    cdef Heap eligible
    cdef Ints is_fixed, first_arc, targets, first_demand, resources, waiting
    cdef Longs starts, lags, offsets, lengths, heights

    @cython.locals(activity=int, arc=int)
    cdef int generate(self, Longs priorities) except -1
    @cython.locals(demand=int, fitting=int, wanted=long)
    cdef void _find_room(self, int activity) noexcept
    cdef void _occupy(self, int activity) noexcept

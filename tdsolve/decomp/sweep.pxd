cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints
from tdsolve._native.deadline cimport Deadline
from tdsolve._native.rng cimport Rng
from tdsolve.decomp.adjacency cimport Adjacency
from tdsolve.decomp.heap cimport Heap


@cython.final
cdef class Sweep(Memory):
    cdef Adjacency graph
    cdef Deadline deadline
    cdef Rng rng
    cdef Heap front
    cdef Ints near, far, unseen, seen
    cdef long thrift, push, pull
    cdef int clock

    cdef int _see(self, int vertex) except -1
    cdef void _rank(self, int vertex) noexcept
    cpdef list order(self, int max_width)

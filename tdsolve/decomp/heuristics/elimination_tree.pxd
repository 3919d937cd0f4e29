cimport cython

from tdsolve._native.arrays cimport IntList, Memory
from tdsolve._native.bits cimport Ints
from tdsolve._native.rng cimport Rng


cdef class EliminationTree(Memory):
    cdef Rng rng
    cdef int n
    cdef Ints parent, child, after, before, is_moving

    @cython.final
    cdef inline void _attach(self, int vertex, int parent) noexcept
    @cython.final
    cdef inline void _detach(self, int vertex) noexcept
    cdef void _relink(self, int lower, int upper) noexcept
    cdef bint _swap(self, int lower) except -1
    @cython.locals(count=long)
    @cython.final
    cdef inline int _some_child(self, int vertex) noexcept
    cdef int _move(self) except -1
    cdef int _list_top_down(self, IntList queue) except -1

cimport cython

from tdsolve._native.arrays cimport IntList, Memory
from tdsolve._native.bits cimport Ints, Longs


@cython.final
cdef class IntLists(Memory):
    cdef IntList pool
    cdef long count
    cdef Longs start
    cdef Ints size, capacity

    @cython.locals(start=Longs, size=Ints, capacity=Ints)
    cdef int add_lists(self, long count) except -1
    cdef int push(self, int owner, int item) except -1
    cdef int push_pair(self, int owner, int first, int second) except -1
    cdef int enlarge(self, int owner) except -1

from tdsolve._native.bits cimport Longs
from tdsolve.btd.search cimport Search


cdef class Counting(Search):
    cdef list _totals
    cdef readonly list counts
    cdef Longs _leaves
    cdef object _visitor

    cdef int enter(self, int cluster) except -1
    cdef int at_leaf(self) except -1
    cdef int _next_child(self) except -1
    cdef int child_returned(self, int child) except -1
    cdef int exhausted(self) except -1

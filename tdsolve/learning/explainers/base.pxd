cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve.learning.reason cimport Reason


cdef class Explainer(Memory):
    cdef readonly Reason reason
    cdef long cost
    cdef bint takes_values

    cpdef bint explain(self) except -1


cdef int require_less(Reason reason, int x, int y, long offset) except -1
cdef bint require_different(Reason reason, int x, int y, long offset) except -1

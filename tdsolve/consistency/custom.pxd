from tdsolve.consistency.propagator cimport COSTLY, Propagator
from tdsolve.consistency.store cimport BOUNDS, CHANGED, Store


cdef class Callback(Propagator):
    cdef object filter

    cdef bint propagate(self) except -1

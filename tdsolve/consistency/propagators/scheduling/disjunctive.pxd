cimport cython

from tdsolve.consistency.engine.propagator cimport CHEAP, BasePropagator
from tdsolve.consistency.engine.store cimport BOUNDS, Store


cdef bint precede(Store store, int origin, int length, int later) except -1


cdef class DisjunctivePairPropagator(BasePropagator):
    cdef int first, first_length, second, second_length, order

    cdef bint propagate(self) except -1


cdef class OptionalPairPropagator(DisjunctivePairPropagator):
    cdef long first_least, second_least

    @cython.locals(first_end=long, second_end=long)
    cdef bint propagate(self) except -1

cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints
from tdsolve.local_search.assignment cimport Assignment


cdef class Measure(Memory):
    cdef Assignment state
    cdef readonly list variables
    cdef Ints scope
    cdef int arity
    cdef readonly double scale

    cdef int reset(self) except -1
    cdef int notice(self, int position, long old, long new) except -1
    cdef long evaluate(self) except -1
    cdef int repair(self) except -1
    cdef int steer(self, int x, long target) except -1
    cdef int pick(self, int count, long key) except -2
    cdef bint is_candidate(self, int position, long key) noexcept


cdef class FunctionMeasure(Measure):
    cdef int result
    cdef bint defines, is_graded

    cdef long compute(self) noexcept


@cython.final
cdef class PredicateMeasure(Measure):
    cdef object _constraint

cimport cython

from tdsolve._native.bits cimport Ints, Longs
from tdsolve.learning.explainers.base cimport Explainer, require_less


cdef class ClauseExplainer(Explainer):
    cdef Ints scope, starts
    cdef Longs ends
    cdef int count
    cdef bint has_flag

    cpdef bint explain(self) except -1
    @cython.locals(i=long)
    cdef bint _rules_out(self, int position, bint truth) except -1


cdef class LexExplainer(Explainer):
    cdef Ints first, second
    cdef int count
    cdef bint strict

    @cython.locals(is_greater=bint)
    cpdef bint explain(self) except -1


cdef class PrecedenceExplainer(Explainer):
    cdef Ints scope
    cdef Longs values
    cdef long arity, count
    cdef dict ranks
    cdef bint covered

    cpdef bint explain(self) except -1
    cdef bint _keep_out(self, long rank, long end) except -1

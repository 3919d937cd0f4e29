from tdsolve._native.bits cimport Ints
from tdsolve.learning.explainers.base cimport Explainer


cdef class ExtremumExplainer(Explainer):
    cdef Ints terms, signs
    cdef long result

    cpdef bint explain(self) except -1
    cdef long _limit(self, long least, long most, long first, long end, long above) noexcept
    cdef long _low(self, long i) noexcept
    cdef long _high(self, long i) noexcept
    cdef int _at_least(self, long i, long value) except -1
    cdef int _at_most(self, long i, long value) except -1


cdef class ProductExplainer(Explainer):
    cdef int first, second, result

    cpdef bint explain(self) except -1

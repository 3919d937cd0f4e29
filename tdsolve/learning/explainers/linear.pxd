cimport cython

from tdsolve._native.bits cimport Ints, Longs
from tdsolve.learning.explainers.base cimport Explainer, require_different


cdef class LinearExplainer(Explainer):
    cdef Longs coeffs, _bounds
    cdef Ints variables, _kept
    cdef int count, flag
    cdef long rhs
    cdef bint inequality, negated, is_difference

    @cython.locals(holds=bint)
    cpdef bint explain(self) except -1
    @cython.final
    cdef bint _exceeds(self, long sign, long limit) except -1
    @cython.final
    cdef inline long _gain(self, int i, long sign) noexcept
    @cython.final
    cdef long _weaken(self, int i, long sign, long excess) except -1
    cdef bint _equals(self) except -1

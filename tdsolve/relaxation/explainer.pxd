cimport cython

from tdsolve._native.bits cimport Ints, Longs
from tdsolve.learning.explainers.base cimport Explainer
from tdsolve.relaxation.combination cimport Combination
from tdsolve.relaxation.program cimport IntegerProgram


cdef class CombinationExplainer(Explainer):
    cdef IntegerProgram _program
    cdef Ints _columns
    cdef Longs _coefficients, _values
    cdef int _count
    cdef long _bound
    cdef bint _is_sorted

    cdef int _copy(self, Combination proof) except -1
    cdef int _sort(self) except -1
    @cython.locals(excess=long, steps=long, value=long)
    cpdef bint explain(self) except -1
    @cython.final
    cdef long _cheapest(self, int column, bint is_low) noexcept
    @cython.final
    cdef long _cheapest_at_root(self, int column, bint is_low) noexcept

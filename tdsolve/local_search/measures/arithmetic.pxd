cimport cython

from tdsolve._native.bits cimport Longs
from tdsolve.local_search.assignment cimport Assignment
from tdsolve.local_search.measures.base cimport FunctionMeasure, Measure

cdef enum:
    AT_MOST, EQUAL, DIFFERENT


@cython.final
cdef class LinearMeasure(Measure):
    cdef Longs _coefficients
    cdef int _count, _relation, _flag, _output, sum_cell
    cdef long rhs, _widest
    cdef bint _defines_flag, _is_tight

    cdef long _output_value(self) noexcept
    cdef long _excess(self) noexcept
    cdef long _distance(self, long excess, bint truth) noexcept
    cdef int _make(self, bint truth) except -1
    cdef int push(self, long amount) except -1


@cython.final
cdef class ExtremumMeasure(FunctionMeasure):
    cdef long _sign


@cython.final
cdef class ProductMeasure(FunctionMeasure):
    pass


@cython.final
cdef class AbsoluteMeasure(FunctionMeasure):
    pass

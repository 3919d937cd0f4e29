cimport cython

from tdsolve._native.bits cimport Ints, Longs
from tdsolve.local_search.assignment cimport Assignment
from tdsolve.local_search.measures.base cimport Measure


@cython.final
cdef class ClauseMeasure(Measure):
    cdef Ints _sets
    cdef int _count, _true_cell
    cdef bint _has_flag, _defines_flag

    cdef bint _is_true(self, int position) noexcept
    cdef int _flip(self, int position) except -1
    cdef int _make(self, bint truth) except -1


@cython.final
cdef class ParityMeasure(Measure):
    cdef int _odd, _output


@cython.final
cdef class LexMeasure(Measure):
    cdef int _length
    cdef bint _strict

    cdef int _first_difference(self) noexcept


@cython.final
cdef class PrecedenceMeasure(Measure):
    cdef Longs _values
    cdef int _count, _culprit, _expected
    cdef bint _covered

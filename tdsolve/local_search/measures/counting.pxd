cimport cython

from tdsolve._native.arrays cimport IntList
from tdsolve._native.bits cimport Ints, Longs
from tdsolve.local_search.assignment cimport Assignment
from tdsolve.local_search.measures.base cimport FunctionMeasure, Measure


@cython.final
cdef class CountMeasure(FunctionMeasure):
    cdef int _members, _count_cell


@cython.final
cdef class LoadMeasure(Measure):
    cdef int _items, _bins, _load_cells, _error_cells, _total_cell, _bin
    cdef Longs _sizes, _values
    cdef Ints _is_defined
    cdef IntList _changed
    cdef bint _keeps_counts

    cdef int _bin_of(self, long value) noexcept
    cdef int _add(self, long value, long size) except -1
    cdef int _move_towards(self, int b, long target) except -1


@cython.final
cdef class DistinctMeasure(Measure):
    cdef int _terms, _excepted, _result, _copy_cells, _count_cells, _distinct_cell, _repeat_cell
    cdef long _low, _span
    cdef Longs _offsets
    cdef bint _defines, _has_offsets

    cdef long _occurrences(self, long value) noexcept
    cdef int _count(self, long value, long before, long change) except -1
    cdef int _spread(self) except -1
    cdef int _gather(self) except -1

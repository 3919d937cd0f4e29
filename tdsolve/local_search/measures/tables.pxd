cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Longs, as_longs
from tdsolve.local_search.assignment cimport Assignment
from tdsolve.local_search.measures.base cimport Measure

cdef enum:
    FORBIDDEN = -2147483647

cdef long ANY


@cython.final
cdef class TableRows(Memory):
    cdef Longs cells
    cdef long count


@cython.final
cdef class TableArray(Memory):
    cdef Ints entries
    cdef Longs strides
    cdef long offset


@cython.final
cdef class TableMeasure(Measure):
    cdef object _table
    cdef bint _supports, _is_dense, _is_whole
    cdef int _output
    cdef long _preference, _offset, _closest
    cdef TableRows _rows
    cdef TableArray _array
    cdef Ints _entries
    cdef Longs _strides

    cdef int _fill(self, long row, int position, long index) except -1
    cdef long _index(self) noexcept
    cdef bint _is_usable(self, long row) noexcept
    cdef long _scan(self, bint for_target, long target) noexcept
    cdef int _suggest_from_array(self, bint for_target, long target) except -1
    cdef int _suggest_from_rows(self, long target) except -1


@cython.final
cdef class AutomatonArcs(Memory):
    cdef int states, count
    cdef Ints first, sources, targets, is_final
    cdef Longs labels


@cython.final
cdef class RegularMeasure(Measure):
    cdef AutomatonArcs _arcs
    cdef Ints _distances

    cdef bint _accepts_greedily(self) noexcept
    cdef long _distance(self) noexcept

cimport cython

from tdsolve._native.arrays cimport LongList, Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve._native.deadline cimport Deadline
from tdsolve._native.rng cimport Rng

cdef enum:
    LOW, HIGH, BEFORE, RANGE


@cython.final
cdef class ValueSets:
    cdef LongList _ranges, _starts
    cdef dict _numbers

    cpdef int number(self, object domain) except -1
    cdef long size(self, int number) noexcept
    cdef long _range_at(self, int number, int field, long key) noexcept
    cdef bint has(self, int number, long value) noexcept
    cdef long at_most(self, int number, long value) noexcept
    cdef long at_least(self, int number, long value) noexcept
    cdef long nearest(self, int number, long value) noexcept
    cdef long value_at(self, int number, long rank) noexcept


@cython.final
cdef class Assignment(Memory):
    cdef readonly list domains, degrees
    cdef readonly dict costs, shared
    cdef readonly Deadline deadline
    cdef readonly ValueSets sets
    cdef readonly int count
    cdef Rng random
    cdef Longs cells, low, high
    cdef Ints domain_of
    cdef LongList _storage_of_cells, trail, changes
    cdef long work, step
    cdef readonly int suggested
    cdef readonly long suggested_value
    cdef bint is_shift

    cpdef int new_cells(self, long count) except -1
    cdef int write(self, long cell, long value) except -1
    cdef int assign(self, int x, long value) except -1
    cdef void undo_to(self, long mark) noexcept
    cdef bint allows(self, int x, long value) noexcept
    cdef long nearest(self, int x, long value) noexcept
    cdef long draw(self, int number) noexcept
    cdef bint is_free(self, int x) noexcept
    cdef bint suggest(self, int x, long value) noexcept
    cdef bint suggest_any(self, int x) noexcept
    cdef bint suggest_shift(self, int x, long amount) noexcept
    cpdef list values(self)

cimport cython

from tdsolve._native.bits cimport Ints, Longs, Word, Words, bit, drop_lowest, lowest_bit, popcount
from tdsolve.consistency.propagator cimport CHEAP, COSTLY, LINEAR, Propagator
from tdsolve.consistency.store cimport BOUNDS, FIXED, Store
from tdsolve.consistency.sweeping cimport sort_by
from tdsolve.consistency.value_graph cimport ComponentGraph, ValueGraph


cdef class DistinctValues(Propagator):
    cdef Longs offsets, excepted
    cdef Ints order
    cdef int done, exceptions
    cdef bint has_intervals

    cdef bint propagate(self) except -1
    cdef bint _take(self, int done) except -1


cdef class Permutation(ValueGraph):
    cdef Words once, twice

    cdef bint propagate(self) except -1


cdef class Matching(ComponentGraph):
    cdef Ints match, places, _tally, _queue, _parent
    cdef Words taken, _visited
    cdef int unfixed, tight
    cdef bint has_exceptions

    cdef bint propagate(self) except -1
    cdef int _largest_hall_set(self) noexcept
    cdef void _choose_tight(self, int largest) noexcept
    cdef bint _repair(self) except -1
    @cython.locals(fresh=Word)
    cdef bint _augment(self, int root) except -1
    cdef void _flip(self, int place, int value) noexcept
    cdef int _release(self) except -1


cdef class HallIntervals(Propagator):
    cdef Longs offsets, starts, ends, points, room
    cdef Ints start_rank, end_rank, full, hall
    cdef Ints by_low, by_high, by_low_down, by_high_down

    cdef bint propagate(self) except -1
    cdef bint _sweep(self, bint mirrored, Ints by_start, Ints by_end) except -1
    @cython.locals(opens=bint)
    cdef int _rank_points(self, Ints by_start, Ints by_end) noexcept
    cdef bint _start_from(self, int place, long start, bint mirrored) except -1


cdef int _last_of(Ints links, int point) noexcept
cdef void _relink(Ints links, int point, int end, int target) noexcept

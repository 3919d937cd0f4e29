cimport cython

from tdsolve._native.arrays cimport LongList, Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve.local_search.assignment cimport Assignment
from tdsolve.local_search.measures.arithmetic cimport LinearMeasure
from tdsolve.local_search.measures.base cimport Measure
from tdsolve.local_search.measures.connection cimport SubtourMeasure
from tdsolve.local_search.network cimport ViolationNetwork
from tdsolve.local_search.rearrangements cimport INSERT, REVERSE, SWAP, Rearranger

cdef enum:
    LINE, PLACE, MEASURE, SUBTOURS, MEMBERSHIP


@cython.final
cdef class Mover(Memory):
    cdef readonly ViolationNetwork network
    cdef Assignment state
    cdef Rearranger _rearranger
    cdef LongList log
    cdef Ints _decisions, _first_membership, _memberships
    cdef Longs _shifted_in
    cdef long _move, first_cost
    cdef int _decision_count, _direction, _max_shifts
    cdef bint _has_turned, _has_quantities
    cdef double cost_weight

    cdef int begin(self) except -1
    cdef double change(self) noexcept
    cdef int _apply(self, bint locks) except -1
    cdef int _descend(self) except -1
    cdef int _holder(self, int line, long value) noexcept
    cdef int _assign(self, int x, long value, bint locks) except -1
    cdef int _follow(self) except -1
    cdef int reassign(self) except -1
    cdef int repair(self, int m) except -1
    cdef int cheapen(self) except -1
    cdef int rearrange(self, int kind) except -1
    cdef int _merit(self) noexcept
    cdef int _choose_repair(self, int m) except -1
    cdef int mend(self, int steps) except -1

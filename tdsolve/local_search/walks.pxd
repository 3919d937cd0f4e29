cimport cython
from libc.math cimport exp, log

from tdsolve._native.arrays cimport LongList, Memory
from tdsolve._native.bits cimport Longs, Reals
from tdsolve.local_search.assignment cimport Assignment
from tdsolve.local_search.moves cimport Mover
from tdsolve.local_search.network cimport ViolationNetwork
from tdsolve.local_search.rearrangements cimport REARRANGEMENTS

cdef enum:
    REASSIGN = REARRANGEMENTS
    REPAIR, CHEAPEN, KINDS


cdef class Walk(Memory):
    cdef Mover mover
    cdef ViolationNetwork network
    cdef Assignment state
    cdef Reals weights, units
    cdef Longs _found
    cdef bint _has_found, _is_bounded
    cdef long _bound
    cdef readonly long steps

    cdef int _note_solution(self) except -1
    cdef int tighten(self) except -1
    cdef int step(self) except -1


@cython.final
cdef class WeightingWalk(Walk):
    cdef LongList _best
    cdef int _samples, _tenure, _chain
    cdef public double noise

    cdef int _sample(self, int m) except -1


@cython.final
cdef class Annealing(Walk):
    cdef public double temperature
    cdef double _rises, _rise_logarithms
    cdef Reals _chances, _gains, _works, _tries
    cdef int _chain
    cdef double _own_rise, _common_rise, _common_fall, _floor

    cdef int _choose_arm(self) noexcept
    cdef int _start(self, int kind) except -1
    cdef int _weigh(self) except -1
    cdef int _share_work(self) except -1

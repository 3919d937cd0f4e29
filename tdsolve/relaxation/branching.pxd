cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Reals
from tdsolve._native.rng cimport Rng
from tdsolve.relaxation.program cimport IntegerProgram
from tdsolve.relaxation.simplex cimport Simplex


@cython.final
cdef class FractionalBrancher(Memory):
    cdef IntegerProgram _program
    cdef Simplex _simplex
    cdef Rng _rng
    cdef Ints _may_branch
    cdef Reals _gain, _trials
    cdef double _total_gain, _total_trials
    cdef readonly int column
    cdef readonly bint is_up
    cdef readonly long bound
    cdef double _distance, _objective

    cdef double _fraction(self, int column) noexcept
    cdef int _decide(self, int column, bint is_up) except -1
    cdef double _pseudo_cost(self, int column, bint is_up) noexcept
    cdef int _record(self, int column, bint is_up, double gain, double distance) except -1
    cdef int fractions(self) noexcept
    @cython.locals(score=double, best_score=double)
    cpdef bint dive(self, double noise) except -1
    @cython.locals(column=int, down=double, up=double, best=int, score=double, best_score=double)
    cpdef bint branch(self, int probes) except -1
    @cython.locals(value=long)
    cpdef bint complete(self) except -1

cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Reals
from tdsolve.relaxation.program cimport IntegerProgram
from tdsolve.relaxation.simplex cimport Simplex


@cython.final
cdef class FractionalBrancher(Memory):
    cdef IntegerProgram _program
    cdef Simplex _simplex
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
    cdef int fractions(self) noexcept
    @cython.locals(score=double, best_score=double)
    cpdef bint dive(self) except -1
    @cython.locals(score=double, best_score=double)
    cpdef bint branch(self) except -1
    @cython.locals(value=long)
    cpdef bint complete(self) except -1

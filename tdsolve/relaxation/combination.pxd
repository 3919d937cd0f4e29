cimport cython

from tdsolve._native.arrays cimport IntList, LongList, Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve.relaxation.program cimport OBJECTIVE, IntegerProgram


@cython.final
cdef class Combination(Memory):
    cdef IntegerProgram program
    cdef IntList rows, support
    cdef LongList multipliers
    cdef Longs coefficient
    cdef Ints _is_listed
    cdef readonly long bound, scale, objective_multiplier

    cdef int clear(self) except -1
    @cython.locals(i=long, row=int, weight=double, total=double, room=long, multiplier=long)
    cpdef bint add_up(self, list rows, list weights, double factor, double objective_weight,
                      long unit) except -1
    cdef int add_row(self, int row, long multiplier, long side) except -1
    cdef inline int add_term(self, int column, long coefficient) except -1
    @cython.locals(slack=long)
    cpdef long slack(self) noexcept
    @cython.locals(size=long)
    cpdef int weaken(self) except -1

cimport cython

from tdsolve._native.arrays cimport IntList, Memory
from tdsolve._native.bits cimport Longs
from tdsolve.relaxation.program cimport OBJECTIVE, IntegerProgram

cdef enum:
    # Of a row that is not in the simplex.
    INACTIVE = -1
    BARRED = -2


@cython.final
cdef class Simplex(Memory):
    cdef IntegerProgram _program
    cdef object _highs
    cdef readonly list rows, duals
    cdef readonly double cost_scale, objective
    cdef readonly long iterations, solves
    cdef long _nonzeros, _cutoff, _iteration_limit
    cdef IntList _idle
    cdef Longs _sent_low, _sent_high

    @cython.locals(row=int, least=long, most=long)
    cpdef int add_rows(self, list rows) except -1
    @cython.locals(row=int, violation=double)
    cpdef list violated_rows(self)
    @cython.locals(row=int)
    cpdef int drop_idle_rows(self, int age) except -1
    cpdef bint keeps_optimum(self) noexcept
    cdef int _send_bounds(self) except -1
    @cython.locals(values=list, row=int, dual=double)
    cdef int _read_solution(self) except -1

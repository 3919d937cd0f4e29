cimport cython

from tdsolve._native.arrays cimport IntList, LongList, Memory
from tdsolve._native.bits cimport Ints
from tdsolve.relaxation.combination cimport Combination
from tdsolve.relaxation.program cimport IntegerProgram


cdef long _rounded(long coefficient, long divisor, long remainder) noexcept


@cython.final
cdef class RoundingSeparator(Memory):
    cdef IntegerProgram _program
    cdef Combination _sum
    cdef Ints _is_flipped
    cdef LongList _sides

    @cython.locals(divisor=long, best=long, score=double, best_score=double)
    cpdef object from_row(self, int row, int sign)
    cpdef object from_tableau(self, list rows, list weights)
    @cython.locals(activity=double, side=long)
    cdef int _add_slacks(self) except -1
    cdef int _complement(self) except -1
    cdef inline double _distance(self, int column) noexcept
    @cython.locals(excess=double, norm=double, c=double)
    cdef double _score(self, long divisor) noexcept
    cdef object _cut(self, long divisor)
    cdef int _restore(self) except -1
    @cython.locals(largest=long, divisor=long, common=long, c=long, rest=long, excess=double, norm=double)
    cdef object _shrunk(self)

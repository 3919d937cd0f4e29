cimport cython

from tdsolve._native.arrays cimport IntList, LongList, Memory
from tdsolve._native.bits cimport Ints, Longs, Reals
from tdsolve.relaxation.program cimport IntegerProgram


@cython.final
cdef class SubtourSeparator(Memory):
    cdef IntegerProgram _program
    cdef int _count
    cdef dict _arcs, _found
    cdef list _resources
    cdef IntList _term_arc, _term_column
    cdef LongList _term_coefficient
    cdef Reals _flow, _attachment
    cdef Ints _order, _state
    cdef Longs _demand

    @cython.locals(size=int, best_size=int, vertex=int, other=int, n=int, load=long, need=long,
                   best_need=long, inner=double, violation=double, worst=double, loop=double,
                   following=int, loop_inside=double, loop_outside=double)
    cdef int _grow(self, int seed, long capacity) except -1

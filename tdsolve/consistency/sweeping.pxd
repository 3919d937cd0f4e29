cimport cython

from tdsolve._native.bits cimport Ints, Longs, Word, bit, bits_below, word_of
from tdsolve.consistency.store cimport Store


@cython.locals(gap=int, i=int, j=int)
cdef void sort_by(Ints order, Longs keys, int count) noexcept
@cython.locals(lost=Word)
cdef bint remove_between(Store store, int x, long first, long last) except -1

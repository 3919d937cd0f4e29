cimport cython

from tdsolve._native.arrays cimport LongList

cdef int push_pair(LongList pairs, long first, long second) except -1
@cython.locals(gap=long, i=long, pair=long, first=long, second=long)
cdef void sort_pairs(LongList pairs, long begin) noexcept
@cython.locals(size=long, pair=long, low=long, high=long, are_disjoint=bint)
cdef bint unite_ranges(LongList ranges) noexcept
cdef LongList new_pairs()

cimport cython

from tdsolve._native.arrays cimport IntList, LongList, Memory
from tdsolve._native.bits cimport Ints
from tdsolve.local_search.assignment cimport Assignment
from tdsolve.local_search.network cimport ViolationNetwork

cdef enum:
    SWAP, INSERT, REVERSE, FILL, SWAP_BLOCKS, SWAP_TAILS, TRANSFER, REARRANGEMENTS


@cython.final
cdef class Rearranger(Memory):
    cdef Assignment state
    cdef ViolationNetwork network
    cdef LongList staged
    cdef bint is_refused
    cdef Ints members, first_member, _first_sibling, _end_sibling
    cdef int _lines
    cdef IntList _path

    cdef void clear(self) noexcept
    cdef int stage(self, int x, long value) except -1
    cdef long _value(self, int at) noexcept
    cdef int _copy(self, int to, int source) except -1
    cdef int within_line(self, int kind, int i, int j) except -1
    cdef int _length(self, int longest) noexcept
    cdef int at_random(self, int kind) except -1
    cdef int _between_lines(self, int kind, int line, int i) except -1
    cdef int relink(self, int line, long start, int i, int j) except -1
    cdef int _predecessor(self, int first, long start, int v) noexcept

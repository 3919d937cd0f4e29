cimport cython

from tdsolve._native.arrays cimport IntList, LongList, Memory
from tdsolve._native.bits cimport Ints, Longs, Word, Words, wrapping_add
from tdsolve._native.rng cimport Rng
from tdsolve.diagram.diagram cimport CONJUNCTION, DECISION, FALSE, FIRST_LEAF, Diagram
from tdsolve.diagram.pairs cimport new_pairs, unite_ranges


@cython.final
cdef class DiagramValidator(Memory):
    cdef Diagram _diagram
    cdef LongList _ranges
    cdef Ints _variable
    cdef Longs _scope_size
    cdef Words _scope_sum

    @cython.locals(whole=Word, is_whole=bint, leaf=long)
    cpdef int validate(self, object domains) except -1
    @cython.locals(whole=Word, word=Word, limit=long, lowest=long, i=long, is_next=bint, rng=Rng)
    cdef Word _check_leaves(self) except? 0
    @cython.locals(size=long, total=Word, i=long)
    cdef int _check_inner_node(self, long node) except -1
    @cython.locals(i=long, is_alike=bint)
    cdef int _check_edges(self, long first, long end) except -1


@cython.locals(are_sorted=bint, i=long)
cdef int _check_offsets(IntList offsets, long first, long last) except -1
cdef int _require(bint condition, str fault) except -1

cimport cython

from tdsolve._native.arrays cimport IntList, LongList
from tdsolve._native.bits cimport Word, mix, signed_of, word_of
from tdsolve._native.deadline cimport Deadline
from tdsolve.diagram.diagram cimport CONJUNCTION, DECISION, FALSE, FIRST_LEAF, TRUE, Diagram
from tdsolve.diagram.pairs cimport new_pairs, push_pair, sort_pairs, unite_ranges

cdef enum:
    LEAF_OF = 2
    MAX_ITEMS = 0x40000000


@cython.final
cdef class DiagramBuilder:
    cdef readonly long variable_count
    cdef readonly Deadline deadline
    cdef LongList _pool, _ranges, _pair
    cdef IntList _start, _slots

    cpdef long node_count(self) noexcept
    cdef long leaf(self, long x, LongList ranges) except -1
    cpdef long leaf_of(self, long x, object domain) except -1
    @cython.locals(i=long, first=long, end=long)
    cdef long conjunction(self, LongList factors, long begin) except -1
    cpdef long both(self, long first, long second) except -1
    @cython.locals(i=long)
    cdef long decision(self, LongList edges, long begin) except -1
    @cython.locals(i=long, j=long, kept=long, first=long, end=long, leaf=long)
    cdef int _merge_edges(self, LongList edges, long begin) except -1
    cdef inline long _kind(self, long node) noexcept
    cdef inline long _end(self, long node) noexcept
    cdef long _unique(self) except -1
    @cython.locals(code=Word, slot=long, i=long)
    cdef long _slot_of(self, long node) noexcept
    @cython.locals(node=long)
    cdef int _grow(self) except -1
    @cython.locals(node=long, i=long)
    cpdef Diagram finish(self, long root)
    @cython.locals(node=long, i=long, is_shared=bint)
    cdef IntList _uses(self, long root)
    @cython.locals(node=long, i=long, j=long)
    cdef int _copy_leaves(self, Diagram diagram, IntList number) except -1

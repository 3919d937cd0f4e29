cimport cython

from tdsolve._native.arrays cimport IntList, LongList
from tdsolve._native.bits cimport as_ints, as_longs
from tdsolve.diagram.pairs cimport new_pairs, push_pair, unite_ranges

cpdef enum:
    FALSE = 0
    TRUE = 1
    FIRST_LEAF = 2

cpdef enum:
    # The kinds of inner nodes.
    CONJUNCTION = 0
    DECISION = 1


@cython.final
cdef class Diagram:
    cdef readonly int root
    cdef IntList first_leaf, first_range, first_item, items
    cdef LongList ranges

    cpdef long variable_count(self) noexcept
    cpdef long first_inner(self) noexcept
    cpdef long node_count(self) noexcept
    @cython.locals(size=long, i=long)
    cdef long leaf_size(self, long leaf) noexcept
    cdef int push_ranges(self, long leaf, LongList target) except -1
    cdef Diagram without_values(self)
    @cython.locals(x=long, low=long, high=long)
    cpdef Diagram restricted(self, object choices)
    @cython.locals(i=long, j=long, low=long, high=long)
    cdef int _push_common_ranges(self, long leaf, LongList allowed, LongList target) except -1
    @cython.locals(answer=int, i=long, node=long, leaf=long)
    cdef IntList _satisfiable_nodes(self)
    @cython.locals(is_open=int, i=long, node=long)
    cdef IntList _used_nodes(self)
    @cython.locals(size=long, i=long)
    cpdef list values(self, long count, long most)


cdef int _fill(IntList target, object source) except -1
cdef object _int_array(IntList source)
@cython.locals(i=long, value=long)
cdef list _list_of(LongList ranges)
@cython.locals(i=long)
cdef object _domain_of(LongList ranges, long first, long end)

cimport cython

from tdsolve._native.arrays cimport LongList, Memory, WordList
from tdsolve._native.bits cimport Ints, Longs, Word, word_of
from tdsolve.consistency.engine.engine cimport Engine
from tdsolve.consistency.engine.store cimport Store
from tdsolve.counting.cache cimport ComponentCache
from tdsolve.diagram.builder cimport DiagramBuilder
from tdsolve.diagram.diagram cimport FALSE
from tdsolve.diagram.pairs cimport new_pairs, push_pair


@cython.final
cdef class RecordingSearch(Memory):
    cdef readonly long root
    cdef Engine _engine
    cdef Store _store
    cdef DiagramBuilder _builder
    cdef ComponentCache _goods
    cdef WordList _key
    cdef int _top, _current
    cdef Ints _parent, _has_goods, _first_child, _children, _first_ancestor, _ancestors, _bits
    cdef Ints _level, _leaf, _next_child
    cdef Longs _untried, _span, _first_edge, _first_factor
    cdef LongList _edges, _factors, _ranges

    cpdef bint run(self, long work_limit) except -1
    cdef int _enter(self, int x) except -1
    cdef int _advance(self, int x) except -1
    @cython.locals(parent=int)
    cdef int _give_to_parent(self, int x, long node) except -1
    @cython.locals(low=long, high=long, is_whole=bint)
    cdef bint _branch(self, int x) except -1
    cdef void _pass(self, int x, long low, long high) noexcept
    cdef long _leaf_of_domain(self, int x) except -1
    @cython.locals(word=Word, used=int)
    cdef int _write_key(self, int x) except -1

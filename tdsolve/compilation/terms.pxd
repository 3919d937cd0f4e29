cimport cython

from tdsolve._native.arrays cimport IntList, LongList
from tdsolve.diagram.builder cimport DiagramBuilder
from tdsolve.diagram.diagram cimport FALSE, TRUE
from tdsolve.diagram.pairs cimport new_pairs, push_pair, sort_pairs

cdef class TermAlgebra


# A product may be a chain of thousands of terms, which must not be freed by recursion.
@cython.final
@cython.trashcan(True)
cdef class DiagramTerm:
    cdef TermAlgebra algebra
    cdef int node, position, literal
    cdef DiagramTerm left, right, addend, sum


@cython.final
cdef class TermAlgebra:
    cdef DiagramBuilder _builder
    cdef int _block_bits, _split_position
    cdef LongList _first, _second, _stack
    cdef IntList _seen_at

    @cython.locals(term=DiagramTerm)
    cdef DiagramTerm term(self, int node, int position, int literal)
    cdef DiagramTerm decision(self, DiagramTerm first, DiagramTerm second)
    @cython.locals(factor=DiagramTerm, i=long, j=long, chosen=long, opposite=long)
    cdef tuple _split(self, DiagramTerm first, DiagramTerm second)
    cdef list _list_factors(self, DiagramTerm term, LongList pairs)
    @cython.locals(i=long, kept=long)
    cdef long _conjunction(self, LongList pairs) except -1

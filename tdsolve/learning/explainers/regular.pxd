cimport cython

from tdsolve._native.bits cimport Ints, Longs, Words, bit
from tdsolve.consistency.propagators.table.regular cimport ARC, INDEX, SOURCE, TARGET, LayeredGraph
from tdsolve.learning.explainers.base cimport Explainer


cdef class RegularExplainer(Explainer):
    cdef LayeredGraph graph
    cdef Ints _first_node, _first_arc
    cdef Words _values
    cdef Longs _reached, _leads_on
    cdef long _stamp

    cpdef bint explain(self) except -1
    @cython.locals(found=bint, arc=long)
    cdef bint _advance(self, long layer) noexcept
    @cython.locals(is_last=bint, arc=long)
    cdef int _cut(self, long layer) except -1

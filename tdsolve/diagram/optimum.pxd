cimport cython

from tdsolve._native.arrays cimport IntList, Memory
from tdsolve._native.bits cimport Longs
from tdsolve._native.costs cimport SUM, combined, infeasible, neutral
from tdsolve.diagram.diagram cimport CONJUNCTION, FALSE, TRUE, Diagram
from tdsolve.diagram.pairs cimport push_pair


@cython.final
cdef class Minimiser(Memory):
    cdef Diagram _diagram, _result
    cdef int _combine
    cdef Longs _cost

    @cython.locals(total=object, largest=object)
    cpdef Diagram cheapest(self, object coefficients, object prices)
    @cython.locals(largest=long)
    cdef long _magnitude(self, long x) noexcept
    cdef int _weigh_leaf(self, long leaf, long coefficient) except -1
    @cython.locals(i=long, j=long, least=long, best=long, unpriced=long, value=long, price=long)
    cdef int _price_leaf(self, long leaf, object prices, list priced) except -1
    @cython.locals(i=long, node=long, least=long, kept=IntList)
    cdef int _cut_costly_edges(self) except -1

cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Longs, Word, high_mul, signed_of, word_of, wrapping_mul
from tdsolve._native.deadline cimport Deadline
from tdsolve.diagram.diagram cimport CONJUNCTION, FIRST_LEAF, TRUE, Diagram


@cython.final
cdef class NodeCounts(Memory):
    cdef readonly object total
    cdef Diagram _diagram
    cdef Deadline _deadline
    cdef Longs _small
    cdef list _large

    cdef object _of(self, long node)
    @cython.locals(leaf=long, node=long)
    cdef int _count_nodes(self) except -1
    @cython.locals(small=long, large=object, factor=object)
    cdef long _product(self, long first, long end) except? -1
    @cython.locals(small=long, large=object, term=object, i=long)
    cdef long _sum(self, long first, long end) except? -1
    cdef long _keep(self, object count) except? -1
    @cython.locals(node=long, i=long, end=long, leaf=long, own=object, count=object)
    cpdef list solution(self, object rank)
    @cython.locals(i=long)
    cdef long _value_at(self, long leaf, long rank) noexcept
    @cython.locals(i=long, value=long)
    cpdef list marginals(self, long count)
    @cython.locals(i=long, node=long)
    cdef list _solutions_through_nodes(self)


@cython.locals(product=Word)
cdef long _small_product(long a, long b) noexcept

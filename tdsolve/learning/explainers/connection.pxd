cimport cython

from tdsolve._native.bits cimport Ints
from tdsolve.learning.explainers.base cimport Explainer, require_different


cdef class ElementExplainer(Explainer):
    cdef Ints terms
    cdef int index, result
    cdef long start

    cpdef bint explain(self) except -1


cdef class ChannelExplainer(Explainer):
    cdef Ints scope
    cdef int count, arity
    cdef long first_start, second_start
    cdef dict positions

    @cython.locals(position=int)
    cpdef bint explain(self) except -1
    cdef long _partner(self, long position, long value) noexcept
    @cython.locals(is_first=bint)
    cdef bint _is_unanswered(self, long position) except -1

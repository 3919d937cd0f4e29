cimport cython

from tdsolve._native.bits cimport Ints
from tdsolve.learning.explainers.all_different cimport AllDifferentExplainer


cdef class CircuitExplainer(AllDifferentExplainer):
    cdef long start
    cdef Ints _witnesses, _inside, _stack

    cpdef bint explain(self) except -1
    cdef bint _close_from(self, long root) noexcept
    cdef bint _close_against(self, long root) noexcept
    cdef bint _require_closed(self) except -1
    @cython.locals(is_free=bint)
    cdef long _needed_vertex(self, bint is_inside) except -2
    cdef int _require_needed(self, long vertex) except -1

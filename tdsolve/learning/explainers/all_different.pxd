cimport cython

from tdsolve._native.bits cimport Ints, Longs
from tdsolve.learning.explainers.base cimport Explainer


cdef class AllDifferentExplainer(Explainer):
    cdef Ints scope, _owners, _reached_from, _is_excepted, _matched, _queue
    cdef Longs offsets, _seen_at
    cdef long count, lowest, span, _stamp
    cdef frozenset excepted

    cpdef bint explain(self) except -1
    cdef bint explain_by_pair(self) except -1
    cdef bint explain_by_hall_set(self) except -1
    cdef long _augment(self, int root) except -1
    cdef void _flip(self, long number) noexcept
    cdef int _require_within_seen(self, int i) except -1

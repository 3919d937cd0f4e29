cimport cython

from tdsolve._native.bits cimport Longs
from tdsolve.consistency.engine.propagator cimport COSTLY, BasePropagator
from tdsolve.consistency.engine.store cimport BOUNDS, Store
from tdsolve.consistency.propagators.scheduling.tasks cimport Backoff, size_if_present
from tdsolve.consistency.propagators.scheduling.unary_rules cimport UnaryRules


cdef class EdgeFinding(BasePropagator):
    cdef int count
    cdef long cost
    cdef Longs least
    cdef UnaryRules forward, backward
    cdef Backoff backoff

    cdef bint propagate(self) except -1
    cdef bint _has_open_variable(self) noexcept
    cdef bint _filter(self, UnaryRules rules) except -1
    cdef bint _raise(self, UnaryRules rules, int task) except -1

cimport cython

from tdsolve._native.bits cimport Ints, Longs
from tdsolve.consistency.engine.domain_ops cimport remove_range
from tdsolve.consistency.engine.propagator cimport LINEAR, BasePropagator
from tdsolve.consistency.engine.store cimport BOUNDS, Store
from tdsolve.consistency.propagators.scheduling.disjunctive cimport precede
from tdsolve.consistency.propagators.scheduling.tasks cimport size_if_present


cdef class Diffn(BasePropagator):
    cdef int count, dimensions, started, waiting
    cdef bint zero_ignored
    cdef Ints origins, lengths, moved, stack
    cdef Longs least

    cdef bint advise(self, int position) except -1
    @cython.locals(is_optional=bint)
    cdef bint propagate(self) except -1
    cdef bint _may_be_empty(self, int box) noexcept
    @cython.locals(side=int, other=int, empty_side=int)
    cdef bint _exclude(self, int optional, int present) except -1
    cdef bint _separate(self, int box, int other) except -1
    cdef bint _separate_sides(self, int side, int other) except -1

cimport cython

from tdsolve._native.bits cimport Ints, Longs
from tdsolve.consistency.propagator cimport CHEAP, COSTLY, LINEAR, Propagator
from tdsolve.consistency.store cimport BOUNDS, Store
from tdsolve.consistency.narrowing cimport remove_range
from tdsolve.consistency.sweeping cimport sort_by


cdef bint _precede(Store store, int origin, int length, int later) except -1


cdef class Sequencing(Propagator):
    cdef int first, first_length, second, second_length, order

    cdef bint propagate(self) except -1


cdef class EdgeFinding(Propagator):
    cdef int count
    cdef Ints by_start, by_end
    cdef Longs starts, ends, lengths, raised, finish

    cdef bint propagate(self) except -1
    cdef bint _sweep(self, bint mirrored, Ints order) except -1
    @cython.locals(finish=long, earlier=long)
    cdef bint _find_edges(self, Ints order, long due) noexcept
    cdef void _follow_predecessors(self, Ints order, int task) noexcept


cdef class Boxes(Propagator):
    cdef int count, dimensions, started, waiting
    cdef bint zero_ignored
    cdef Ints origins, lengths, moved, stack

    cdef bint advise(self, int place) except -1
    cdef bint propagate(self) except -1
    cdef bint _may_vanish(self, int box) noexcept
    cdef bint _separate(self, int box, int other) except -1
    cdef bint _separate_sides(self, int side, int other) except -1

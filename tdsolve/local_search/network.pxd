cimport cython

from tdsolve._native.arrays cimport IntList, Memory
from tdsolve._native.bits cimport Ints, Reals
from tdsolve.local_search.assignment cimport Assignment
from tdsolve.local_search.measures.arithmetic cimport LinearMeasure
from tdsolve.local_search.measures.base cimport Measure


@cython.final
cdef class ViolationNetwork(Memory):
    cdef readonly Assignment state
    cdef readonly list measures, decisions, cost_terms
    cdef readonly dict definers
    cdef readonly int count, constraints
    cdef readonly IntList violated
    cdef IntList broken
    cdef Ints definer, _first_watch, _watches, _level, _head, _next, _position
    cdef Reals weights
    cdef double penalty
    cdef int _violation_cells, _pending, _lowest
    cdef list _order

    cpdef long violation(self, int m) noexcept
    @cython.locals(greatest=long)
    cpdef long cost(self) noexcept
    cpdef int reset(self, object values) except -1
    cpdef int move_to(self, object values) except -1
    cpdef int bound_cost(self, object bound) except -1
    cdef int _notify(self) except -1
    cdef int _evaluate(self, int m) except -1
    cdef int propagate(self) except -1
    cdef int commit(self) except -1
    cdef int undo(self) except -1
    cdef int _file(self, int m) except -1

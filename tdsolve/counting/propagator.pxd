cimport cython

from tdsolve._native.arrays cimport IntList, Memory
from tdsolve._native.bits cimport Ints
from tdsolve._native.deadline cimport Deadline
from tdsolve.counting.formula cimport Formula
from tdsolve._native.lists cimport IntLists

cpdef enum:
    NO_REASON = -1
    SIZE = 0
    GLUE = 1
    LIFE = 2
    HEADER = 3


@cython.final
cdef class UnitPropagator(Memory):
    cdef int n, assigned, depth, _head, conflict, conflict_literal
    cdef long first_learnt
    cdef bint is_refuted
    cdef Deadline deadline
    cdef Ints value, level, reason, trail, phase, first_implied, implied, place, _is_late
    cdef IntList arena, level_start, pending
    cdef IntLists _watches

    cdef int _index_binary_clauses(self, Formula formula) except -1
    cdef int store(self, Ints literals, long start, int size, int glue) except -1
    cdef int attach(self, int clause) except -1
    cdef void detach(self, int clause) noexcept
    cdef inline void assign(self, int literal, int reason) noexcept
    cdef void assign_late(self, int clause) noexcept
    cdef void reassign_pending(self) noexcept
    cdef int decide(self, int literal) except -1
    cdef int new_level(self) except -1
    cdef int backtrack(self, int depth) except -1
    cdef bint propagate(self) except -1
    cdef inline bint _visit_watches(self, int falsified) except -1
    cdef int forget(self) except -1

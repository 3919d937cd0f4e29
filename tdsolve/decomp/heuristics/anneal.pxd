cimport cython
from libc.math cimport exp, log

from tdsolve._native.arrays cimport IntList
from tdsolve._native.bits cimport Ints, Reals, Words, bit, drop_lowest, lowest_bit, popcount
from tdsolve._native.deadline cimport Deadline
from tdsolve._native.rng cimport Rng
from tdsolve.decomp.graphs.adjacency cimport Adjacency
from tdsolve.decomp.heuristics.elimination_tree cimport EliminationTree

cdef int STAGES, DRAWS


cdef class Annealer(EliminationTree):
    cdef Deadline deadline
    cdef long span, work
    cdef readonly int width, best_width
    cdef readonly list best_order
    cdef Words rows, higher, trial
    cdef Ints size, size_counts
    cdef Reals cost, threshold

    @cython.locals(vertex=int)
    cdef int _build_tree(self, list order) except -1
    @cython.final
    cdef inline bint _is_adjacent(self, int vertex, int ancestor) noexcept
    @cython.final
    @cython.locals(size=int)
    cdef inline int _try(self, int lower, int upper) noexcept
    @cython.final
    cdef inline void _rotate(self, int lower, int upper, int size) noexcept
    cdef bint _swap(self, int lower) except -1
    cpdef list order(self)
    @cython.locals(size=long)
    cpdef int cool(self, double first, double last, double scale, long work) except -1
    @cython.final
    cdef int _run(self, long work) except -1

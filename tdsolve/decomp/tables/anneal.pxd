cimport cython
from libc.math cimport exp2, log2

from tdsolve._native.arrays cimport IntList
from tdsolve._native.bits cimport Ints, Longs, Reals
from tdsolve._native.deadline cimport Deadline
from tdsolve._native.rng cimport Rng
from tdsolve.decomp.graphs.adjacency cimport Adjacency
from tdsolve.decomp.graphs.list_pool cimport ListPool
from tdsolve.decomp.heuristics.elimination_tree cimport EliminationTree

cdef int STAGES, DRAWS


cdef class TableAnnealer(EliminationTree):
    cdef Adjacency graph
    cdef Deadline deadline
    cdef ListPool separator
    cdef IntList queue
    cdef int trial_size
    cdef long stamp, work
    cdef Ints trial, is_last
    cdef Longs mark
    cdef Reals bits, separator_bits, ratio
    cdef readonly double best_bits

    @cython.locals(vertex=int, parent=int)
    cdef int _build_tree(self, list order) except -1
    @cython.final
    cdef inline void _take(self, int vertex) noexcept
    @cython.final
    @cython.locals(size=long, start=long, i=long)
    cdef void _take_separator(self, int vertex) noexcept
    @cython.final
    @cython.locals(total=double)
    cdef double _trial_bits(self) noexcept
    @cython.final
    @cython.locals(start=long)
    cdef int _store_trial(self, int vertex, double bits) except -1
    @cython.final
    @cython.locals(start=long, above=long, i=long)
    cdef void _try(self, int lower, int upper) noexcept
    @cython.locals(bits=double, old=double, new=double)
    cdef bint _swap(self, int lower) except -1
    @cython.final
    cdef bint _is_maximal(self, int vertex) noexcept
    @cython.final
    @cython.locals(peak=double, total=double)
    cdef double _total_bits(self) noexcept
    @cython.locals(progress=double, temperature=double, stage=long)
    cpdef int cool(self, Rng rng, double first, double last, long work) except -1
    @cython.final
    @cython.locals(bits=double, _=long)
    cdef int _run(self, long end) except -1

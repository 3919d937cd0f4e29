cimport cython

from tdsolve.consistency.engine.event_log cimport EQ, GE, LE, NE
from tdsolve.consistency.engine.store cimport Store
from tdsolve.learning.branching cimport ActivityBranching
from tdsolve.learning.explanations cimport Explanations
from tdsolve.learning.search cimport Guide
from tdsolve.relaxation.branching cimport FractionalBrancher
from tdsolve.relaxation.combination cimport Combination
from tdsolve.relaxation.program cimport OBJECTIVE, IntegerProgram
from tdsolve.relaxation.simplex cimport Simplex

cpdef enum:
    # The rules for choosing a decision.
    DIVING = 0
    PSEUDO_COSTS = 1
    ACTIVITIES = 2


cdef class RelaxationGuide(Guide):
    cdef object _relaxation
    cdef IntegerProgram _program
    cdef Simplex _simplex
    cdef Combination _proof
    cdef FractionalBrancher _brancher
    cdef Store _store
    cdef Explanations _explanations
    cdef ActivityBranching _branching
    cdef public int rule
    cdef readonly object root_bound
    cdef readonly long solves, inferences
    cdef long _cutoff, _batch, _batch_level
    cdef bint _is_optimal

    cpdef bint infer(self) except -1
    @cython.locals(is_lent=bint)
    cdef bint _fix_by_reduced_costs(self) except -1
    cdef int _lend(self) except -1
    cpdef bint choose(self) except -1

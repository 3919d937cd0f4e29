cimport cython

from tdsolve._native.arrays cimport IntList, LongList, Memory
from tdsolve._native.deadline cimport Deadline
from tdsolve.consistency.engine.engine cimport Engine
from tdsolve.consistency.engine.event_log cimport DECISION, EVENT_FIELDS, VARIABLE, EventLog
from tdsolve.consistency.engine.store cimport Store
from tdsolve.learning.analysis cimport ConflictAnalysis
from tdsolve.learning.branching cimport ActivityBranching
from tdsolve.learning.clause_database cimport ClauseDatabase, make_true, negated_value, truth_of
from tdsolve.learning.explanations cimport Explanations

cpdef enum:
    PAUSED = 0
    SOLUTION = 1
    REFUTED = 2
    CORE = 3


cdef class Guide(Memory):
    cpdef bint infer(self) except -1
    cpdef bint choose(self) except -1


@cython.final
cdef class LearningSearch(Memory):
    cdef readonly Deadline deadline
    cdef readonly Explanations explanations
    cdef readonly Engine engine
    cdef readonly ClauseDatabase clauses
    cdef readonly Store store
    cdef readonly ActivityBranching branching
    cdef EventLog log
    cdef ConflictAnalysis _analysis
    cdef public Guide guide
    cdef readonly list core
    cdef LongList _assumptions
    cdef IntList _assumed
    cdef long _next_assumption
    cdef readonly long nodes, backtracks, restarts
    cdef public long max_backtracks, restart_unit
    cdef readonly bint is_refuted
    cdef long _restart_at, _luby_index, _luby_term, _reduction_gap, _reduce_at

    cpdef bint return_to_root(self) except -1
    cpdef int run(self, long work) except -1
    cdef bint _decide_next(self) except -1
    cpdef int decide(self, int x, int kind, long value) except -1
    cdef int open_level(self) except -1
    cdef bint _decide_assumption(self) except -1
    cdef bint _learn(self) except -1
    cpdef int backjump(self, int level) except -1
    cdef int _restart(self) except -1

cimport cython

from tdsolve.consistency.engine.event_log cimport DECISION, EQ, GE, LE
from tdsolve.learning.clause_database cimport make_true, truth_of
from tdsolve.learning.search cimport REFUTED, SOLUTION, LearningSearch


@cython.final
cdef class Repair:
    cdef readonly LearningSearch search
    cdef readonly list solution
    cdef readonly long refused
    cdef long _first_learnt

    cpdef int attempt(self, object kept, long conflicts, long work) except -1
    cpdef bint enter(self) except -1
    @cython.locals(first=long, batch=long)
    cpdef bint keep(self, object kept) except -1
    cpdef int explore(self, long conflicts, long work) except -1
    cpdef int leave(self) except -1
    @cython.locals(x=int, kind=int, value=long, is_consistent=bint)
    cdef bint _keep_all(self, list literals, long first, long end) except -1
    cdef bint _impose(self, int x, int kind, long value) except -1

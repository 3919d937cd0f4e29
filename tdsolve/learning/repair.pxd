cimport cython

from tdsolve.consistency.engine.event_log cimport EQ, GE, LE
from tdsolve.learning.clause_database cimport truth_of
from tdsolve.learning.search cimport REFUTED, SOLUTION, LearningSearch


@cython.final
cdef class Repair:
    cdef readonly LearningSearch search
    cdef readonly list solution
    cdef readonly long refused

    @cython.locals(x=int, kind=int, value=long, state=int, is_kept=bint)
    cpdef int attempt(self, object kept, long conflicts, long work) except -1
    cdef bint _keep(self, int x, int kind, long value) except -1

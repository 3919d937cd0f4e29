cimport cython

from tdsolve._native.arrays cimport IntList
from tdsolve.consistency.engine.event_log cimport EQ, GE, LE, NE
from tdsolve.learning.clause_database cimport ClauseDatabase


@cython.final
cdef class _ClausePoster:
    cdef ClauseDatabase _clauses
    cdef dict _known
    cdef IntList _literals, _pair

    @cython.locals(x=int, flag=int)
    cpdef bint post(self, object clause, list scope) except -1

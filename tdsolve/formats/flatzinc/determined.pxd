cimport cython

from tdsolve._native.arrays cimport IntList, LongList
from tdsolve._native.deadline cimport Deadline
from tdsolve.model.constraint_list cimport ConstraintList


@cython.final
cdef class DeterminedVariables:
    cdef ConstraintList _rows
    cdef list _domains
    cdef Deadline _deadline
    cdef IntList _is_known, _pending, _unknown, _uses
    cdef LongList _first_use
    cdef dict _results

    @cython.locals(x=long, i=long, row=long)
    cpdef list closure(self, long count)
    @cython.locals(x=long, i=long, row=long, degree=long)
    cdef int _index_uses(self) except -1
    @cython.locals(i=long, start=long, largest=long)
    cdef int _revise(self, long row) except -1
    cdef tuple _results_of(self, long row)

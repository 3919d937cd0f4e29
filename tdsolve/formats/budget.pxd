cimport cython

from tdsolve._native.deadline cimport Deadline


@cython.final
cdef class Budget:
    cdef readonly Deadline deadline
    cdef long _left

    cpdef int spend(self, long items) except -1
    cpdef int spend_text(self, long length) except -1

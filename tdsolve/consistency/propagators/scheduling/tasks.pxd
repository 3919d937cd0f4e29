cimport cython

from tdsolve.consistency.engine.store cimport Store


cdef long size_if_present(Store store, int x, long least) noexcept
cpdef bint are_distinct(Store store, object scope) except -1


@cython.final
cdef class Backoff:
    cdef long _patience, _most_skipped, _fruitless, _skipped

    cdef bint skips(self) noexcept
    cdef void reward(self) noexcept

cimport cython

from tdsolve._native.bits cimport Word, high_mul, mix, wrapping_add


@cython.final
cdef class Rng:
    cdef Word _state, _step

    cdef Word word(self) noexcept
    cpdef long below(self, long bound) noexcept
    cpdef double fraction(self) noexcept

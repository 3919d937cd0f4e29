from tdsolve._native.bits cimport Ints, Longs, as_longs
from tdsolve.consistency.densities.density cimport Density


cdef class TableDensity(Density):
    cdef object _storage_of_cells
    cdef Longs cells
    cdef Ints indexes
    cdef long rows, star
    cdef bint supports

    cdef int weigh(self) except -1
    cdef double _chance(self, long row) noexcept

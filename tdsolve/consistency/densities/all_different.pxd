from tdsolve._native.bits cimport Ints, Reals
from tdsolve.consistency.densities.density cimport Density


cdef class AllDifferentDensity(Density):
    cdef Ints column
    cdef Reals loss, product
    cdef int columns

    cdef int weigh(self) except -1

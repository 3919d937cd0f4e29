cimport cython

from tdsolve._native.bits cimport Ints, Longs, Word, Words, word_of
from tdsolve.consistency.propagators.counting.among cimport Among
from tdsolve.consistency.propagators.counting.bin_packing cimport BinPackingPropagator
from tdsolve.learning.explainers.base cimport Explainer

cdef enum:
    # Where an item is, for one set of values.
    UNDECIDED = 0
    INSIDE = 1
    OUTSIDE = 2


cdef class LoadExplainer(Explainer):
    cdef long count
    cdef Longs sizes
    cdef Ints sides

    cdef int require_side(self, long item) except -1
    @cython.locals(inside=long, outside=long)
    cdef bint explain_load(self, int load) except -1
    cdef int _require_more_than(self, int side, long limit, long available) except -1


cdef class AmongExplainer(LoadExplainer):
    cdef Among among
    cdef Words _values

    @cython.locals(inside=Word, outside=Word, present=Word)
    cpdef bint explain(self) except -1
    @cython.locals(listed=Word)
    cdef int require_side(self, long item) except -1


cdef class BinExplainer(LoadExplainer):
    cdef BinPackingPropagator packing
    cdef long _value

    @cython.locals(is_named=bint)
    cpdef bint explain(self) except -1
    cdef bint _explain_bin(self, long slot) except -1
    cdef int require_side(self, long item) except -1


cdef class NValuesExplainer(Explainer):
    cdef Ints scope
    cdef int count, total
    cdef object excepted

    cpdef bint explain(self) except -1

cimport cython

from tdsolve._native.bits cimport Ints
from tdsolve.local_search.assignment cimport Assignment
from tdsolve.local_search.measures.base cimport FunctionMeasure, Measure


@cython.final
cdef class ElementMeasure(FunctionMeasure):
    cdef int _index, _count
    cdef long _start


@cython.final
cdef class ChannelMeasure(Measure):
    cdef int _count, _others
    cdef long _first_start, _second_start
    cdef Ints _is_defined, _sources


@cython.final
cdef class SubtourMeasure(Measure):
    cdef readonly long start
    cdef Ints _walk_of

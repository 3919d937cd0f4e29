cimport cython

from tdsolve.local_search.assignment cimport Assignment
from tdsolve.local_search.measures.base cimport Measure

cdef enum:
    ORIGIN, LENGTH, HEIGHT, TASK

cdef enum:
    FIRST, FIRST_LENGTH, SECOND, SECOND_LENGTH, ORDER

cdef int separate(Assignment state, int origin, int length, int later) except -1


@cython.final
cdef class PairMeasure(Measure):
    cdef bint _defines

    cdef long _overrun(self, long order) noexcept


@cython.final
cdef class OverlapMeasure(Measure):
    cdef int _boxes, _width, _copy_cells, _depth_cells, _total_cell
    cdef bint _zero_ignored

    cdef long _depth(self, int a, int b) noexcept
    cdef int _count(self, int a, int end, long sign) except -1


@cython.final
cdef class OverloadMeasure(Measure):
    cdef int _tasks, _limit, _copy_cells, _load_cells

    cdef long _height_at(self, int task, long time) noexcept
    cdef long _load_at(self, long time) noexcept
    cdef long _overload(self, int task) noexcept

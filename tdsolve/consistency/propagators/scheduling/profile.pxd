cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve.consistency.propagators.sorting cimport sort_by


@cython.final
cdef class Profile(Memory):
    cdef int count, parts, steps
    cdef long peak, visits
    cdef Ints origins, lengths, heights, by_start, by_end
    cdef Longs part_start, part_end, part_height, times, loads

    @cython.locals(runs=bint, load=long, time=long, started=int, ended=int)
    cdef void build(self, Longs low, Longs high) noexcept
    @cython.locals(parts=int)
    cdef void _sort_parts(self, Ints order, Longs keys) noexcept
    @cython.locals(low=int, high=int, middle=int)
    cdef inline int step_at(self, long time) noexcept
    @cython.locals(is_inside=bint)
    cdef inline bint covers(self, int task, int step) noexcept
    @cython.locals(step=int, found=int)
    cdef int last_obstacle(self, int task, long start, long end, long room) noexcept
    @cython.locals(step=int)
    cdef int first_obstacle(self, int task, long start, long end, long room) noexcept
    @cython.locals(step=int, peak=long)
    cdef long peak_without(self, int task) noexcept
    cdef long first_fit(self, int task, long start, long latest, long length, long room) noexcept

cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Longs, Reals
from tdsolve._native.rng cimport Rng
from tdsolve.consistency.engine.engine cimport Engine
from tdsolve.consistency.engine.store cimport Store

cpdef enum:
    PLACING = 0
    ALL_PLACED = 1
    STUCK = 2


@cython.final
cdef class Dispatcher(Memory):
    cdef Engine engine
    cdef Store store
    cdef Rng rng
    cdef int count, open_count, measured
    cdef long failures_left
    cdef Ints origins, lengths, heights, open_tasks
    cdef Longs least, ready, due
    cdef Reals advance

    cpdef void begin(self, long failures) noexcept
    cpdef int place_next(self) except -1
    cdef int _measure(self, int task) except -1
    cdef inline int _open_size(self, int task) noexcept
    cdef inline bint _is_done(self, int task) noexcept
    @cython.locals(best=int, position=int, time=double, best_time=double, best_end=long)
    cdef int _most_urgent(self) except -2
    cdef bint _try_presence(self, int task) except -1
    cdef bint _place(self, int task) except -1
    @cython.locals(stride=long, following=long)
    cdef bint _fix_low(self, int x) except -1

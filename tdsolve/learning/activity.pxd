cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Reals


@cython.final
cdef class ActivityHeap(Memory):
    cdef long count, size
    cdef double increment
    cdef Reals activity
    cdef Ints _items, _position

    @cython.locals(activity=Reals, items=Ints, position=Ints)
    cdef int add_items(self, long count) except -1
    cdef void insert(self, int item) noexcept
    cdef int top(self) noexcept
    cdef void pop(self) noexcept
    cdef void set_activity(self, int item, double activity) noexcept
    cdef void bump(self, int item) noexcept
    cdef void decay(self, double factor) noexcept
    cdef inline void _sift_up(self, int item, long position) noexcept
    cdef inline void _sift_down(self, int item, long position) noexcept

cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Longs


@cython.final
cdef class ThetaLambdaTree(Memory):
    cdef long first_leaf
    cdef Longs work, finish, grey_work, grey_finish

    cdef void clear(self, long leaves) noexcept
    @cython.locals(node=long, left=long)
    cdef void insert(self, long leaf, long start, long length) noexcept
    @cython.locals(node=long, work=long, finish=long)
    cdef long finish_without(self, long leaf) noexcept
    cdef void place(self, long leaf, long start, long length, bint is_grey) noexcept
    cdef void build(self) noexcept
    cdef void remove(self, long leaf) noexcept
    @cython.locals(node=long)
    cdef void make_grey(self, long leaf) noexcept
    @cython.locals(left=long, right=long)
    cdef inline void _combine(self, long node) noexcept
    @cython.locals(node=long, left=long, right=long)
    cdef long responsible_leaf(self) noexcept
    @cython.locals(left=long, is_left=bint)
    cdef long _longest_grey_leaf(self, long node) noexcept

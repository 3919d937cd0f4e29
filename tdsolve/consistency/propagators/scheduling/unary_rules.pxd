cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve.consistency.propagators.scheduling.theta_tree cimport ThetaLambdaTree
from tdsolve.consistency.propagators.sorting cimport sort_by


@cython.final
cdef class UnaryRules(Memory):
    cdef int count, leaves
    cdef bint mirrored
    cdef long overloaded_by
    cdef Longs lengths, earliest_start, latest_start, earliest_end, latest_end, raised, due
    cdef Ints is_present, leaf_of, task_at
    cdef Ints by_earliest_start, by_latest_start, by_earliest_end, by_latest_end
    cdef ThetaLambdaTree tree

    cdef void set_task(self, int task, long earliest, long latest, long length, bint present) noexcept
    cdef void prepare(self) noexcept
    cdef inline bint is_settled(self, int task) noexcept
    @cython.locals(inserted=int)
    cdef void follow_detectable_precedences(self) noexcept
    @cython.locals(is_optional=bint)
    cdef bint find_edges(self) noexcept

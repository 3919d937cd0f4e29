cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve.consistency.propagators.scheduling.profile cimport Profile
from tdsolve.consistency.propagators.scheduling.theta_tree cimport ThetaLambdaTree
from tdsolve.consistency.propagators.sorting cimport sort_by


@cython.final
cdef class EnergyWindows(Memory):
    cdef Profile profile
    cdef ThetaLambdaTree tree
    cdef long start, end, excess
    cdef Longs earliest_start, latest_end, free_energy, unused_before_task
    cdef Ints by_start, by_end, leaf_of
    cdef long _time, _unused
    cdef int _step

    cdef bint find_overload(self, Longs low, Longs high, long limit) noexcept
    @cython.locals(leaves=int, length=long, free_length=long)
    cdef int _read(self, Longs low, Longs high, long limit) noexcept
    cdef void _rewind(self) noexcept
    @cython.locals(reached=long)
    cdef long _unused_before(self, long time, long limit) noexcept
    @cython.locals(energy=long)
    cdef void _find_start(self) noexcept

cimport cython

from tdsolve._native.bits cimport Ints
from tdsolve.consistency.propagators.scheduling.energy_windows cimport EnergyWindows
from tdsolve.consistency.propagators.scheduling.profile cimport Profile
from tdsolve.learning.explainers.base cimport Explainer
from tdsolve.learning.explainers.task_view cimport TaskView


cdef class TimetableExplainer(Explainer):
    cdef int count, limit
    cdef long capacity
    cdef TaskView view
    cdef Profile profile
    cdef Ints tallest_first, covering

    cpdef bint explain(self) except -1
    @cython.final
    @cython.locals(task=int, found=int, step=int, time=long)
    cdef bint _explain_overload(self) except -1
    @cython.final
    @cython.locals(start=long, first=long, last=long)
    cdef bint _explain_no_place(self, int task) except -1
    @cython.final
    @cython.locals(others=int)
    cdef int _require_load(self, long first, long last, int skipped, long load) except -1
    @cython.final
    cdef bint _is_free(self, int task, long first, long last) noexcept
    @cython.final
    cdef long _require_running(self, int task, long first, long last) except -1
    @cython.final
    cdef int _require_sizes(self, int task) except -1


cdef class EnergyExplainer(TimetableExplainer):
    cdef EnergyWindows windows

    @cython.locals(spare=long)
    cpdef bint explain(self) except -1
    @cython.final
    cdef long _inside(self, long earliest, long latest, long length) noexcept
    @cython.final
    @cython.locals(gain=long)
    cdef long _require_inside(self, int task, long spare) except -1

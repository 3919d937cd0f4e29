cimport cython

from tdsolve.learning.explainers.base cimport Explainer, require_less
from tdsolve.learning.explainers.task_view cimport TaskView


cdef bint _may_precede(TaskView view, int sides, int side, int other) noexcept
cdef int _require_not_before(TaskView view, int sides, int side, int other) except -1


cdef class PairExplainer(Explainer):
    cdef int order
    cdef TaskView view

    cpdef bint explain(self) except -1


cdef class BoxesExplainer(Explainer):
    cdef int count, sides, dimensions
    cdef bint zero_ignored
    cdef TaskView view

    cpdef bint explain(self) except -1
    cdef bint _explain_box(self, int box, int first_other) except -1
    cdef bint _must_meet(self, int box, int other) noexcept
    cdef bint _may_be_zero(self, int side) noexcept
    cdef int _require_side(self, int side, int other) except -1

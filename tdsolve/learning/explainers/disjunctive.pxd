cimport cython

from tdsolve._native.bits cimport Ints, Longs
from tdsolve.consistency.propagators.scheduling.unary_rules cimport UnaryRules
from tdsolve.learning.explainers.base cimport Explainer
from tdsolve.learning.explainers.task_view cimport TaskView


cdef class MachineExplainer(Explainer):
    cdef int count, size
    cdef TaskView view
    cdef UnaryRules forward, backward, rules
    cdef Ints members

    cpdef bint explain(self) except -1
    @cython.locals(task=int)
    cdef bint _explain_by(self, UnaryRules rules) except -1
    cdef int _late_task(self) noexcept
    @cython.locals(latest=long)
    cdef int _explain_precedences(self, int task) except -1
    cdef int _require_not_last(self, int task, Longs keys, long most) except -1
    cdef long _require_overload(self, int task, long due) except? -1
    cdef int _require_ends(self, int skipped, long due) except -1
    @cython.locals(work=long)
    cdef long _collect(self, Longs keys, long most, int task, bint with_task, long time) except -1
    cdef int _starts_from(self, int task, long time) except -1
    cdef int _starts_by(self, int task, long time) except -1

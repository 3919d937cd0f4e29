cimport cython

from tdsolve._native.arrays cimport LongList, Memory
from tdsolve.consistency.engine.engine cimport Engine
from tdsolve.consistency.engine.event_log cimport (
    ALL_DECISIONS, ASSIGNED, BOUNDS_MET, CAUSE, CLAUSES, DECISION, EQ, EVENT_FIELDS, GE, KIND, LE,
    LEVEL, VALUE, VARIABLE, EventLog,
)
from tdsolve.consistency.engine.propagator cimport BasePropagator
from tdsolve.learning.clause_database cimport LENGTH, LITERALS, ClauseDatabase, negated_value
from tdsolve.learning.explainers.base cimport Explainer
from tdsolve.learning.explainers.tables cimport MatrixExplainer
from tdsolve.learning.reason cimport Reason


@cython.final
cdef class Explanations(Memory):
    cdef Engine engine
    cdef ClauseDatabase clauses
    cdef EventLog log
    cdef readonly Reason reason
    cdef LongList decisions, _lent_at
    cdef MatrixExplainer _matrices
    cdef object _rows
    cdef list _row_starts, _explainers
    cdef long _max_values, _max_cheap_arity
    cdef readonly long defaults

    cpdef int lend(self, Explainer explainer) except -1
    cdef int undo_to(self, int level) except -1
    cdef int explain_failure(self) except -1
    @cython.locals(low=long, high=long)
    cdef int explain(self, long event, int kind, long value) except -1
    cdef long level_of(self, long event) noexcept
    cdef bint is_cheap(self, long event) except -1
    @cython.locals(explainer=Explainer, propagator=BasePropagator)
    cdef int _explain_by(self, long cause, int assigned) except -1
    cdef int _explain_by_clause(self, long address, int assigned) except -1
    @cython.locals(explained=bint)
    cdef bint _explain_each_value(self, Explainer explainer) except -1
    cdef Explainer _explainer(self, long number)

cimport cython

from tdsolve._native.arrays cimport IntList, LongList, Memory
from tdsolve._native.bits cimport Longs
from tdsolve.consistency.engine.event_log cimport (
    CAUSE, DECISION, EQ, EVENT_FIELDS, GE, KIND, LE, NE, VARIABLE, EventLog,
)
from tdsolve.learning.atoms cimport Atoms
from tdsolve.learning.branching cimport ActivityBranching
from tdsolve.learning.explanations cimport Explanations
from tdsolve.learning.reason cimport Reason

cdef enum:
    # The marks on events.
    UNMARKED = 0
    NEEDED = 1
    IMPLIED = 2
    NOT_IMPLIED = 3


@cython.final
cdef class ConflictAnalysis(Memory):
    cdef Explanations explanations
    cdef ActivityBranching branching
    cdef Reason reason
    cdef EventLog log
    cdef Atoms atoms
    cdef IntList clause, _marks, _need_kinds, _marked, _needed_at
    cdef LongList _need_values
    cdef long lbd, backjump_level, _needed, _earliest, _max_depth, _stamp
    cdef Longs _known_bounds, _stamps

    cdef bint analyse(self) except -1
    cdef list decision_levels(self)
    cdef long _start(self) except -1
    cdef inline long _previous_needed(self, long event) noexcept
    cdef int _resolve(self, long event) except -1
    cdef int _mark_reason(self) except -1
    cdef inline int _spend(self, long work) except -1
    cdef inline int _mark(self, long event, int mark, int kind, long value) except -1
    @cython.locals(old=long, new=long)
    cdef inline void _strengthen(self, long event, int kind, long value) noexcept
    cdef inline bint _need_implies(self, long event, int kind, long value) noexcept
    cdef int _bump(self) except -1
    cdef int _minimise(self, long last) except -1
    @cython.locals(implied=bint)
    cdef bint _is_implied(self, long event, int kind, long value, long depth) except -1
    cdef bint _is_covered(self, long event, int kind, long value, long depth) except -1
    cdef void _note_known(self, long event) noexcept
    cdef bint _is_known(self, long event, int kind, long value) noexcept
    cdef int _write_clause(self, long last) except -1
    cdef void _clear_marks(self) noexcept

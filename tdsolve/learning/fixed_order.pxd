cimport cython

from tdsolve._native.bits cimport Ints, Reals
from tdsolve._native.deadline cimport Deadline
from tdsolve._native.rng cimport Rng
from tdsolve.consistency.engine.event_log cimport GE, LE
from tdsolve.consistency.engine.store cimport Store
from tdsolve.learning.branching cimport ActivityBranching
from tdsolve.learning.search cimport Guide, LearningSearch

cdef enum:
    # Positions in VARIABLE_SELECTORS.
    INPUT_ORDER = 0
    FIRST_FAIL = 1
    ANTI_FIRST_FAIL = 2
    SMALLEST = 3
    LARGEST = 4
    OCCURRENCE = 5
    MOST_CONSTRAINED = 6
    MAX_REGRET = 7

cdef enum:
    # Positions in VALUE_SELECTORS.
    MIN = 0
    MAX = 1
    MIDDLE = 2
    MEDIAN = 3
    RANDOM = 4
    SPLIT = 5
    REVERSE_SPLIT = 6
    NOT_MIN = 7
    NOT_MAX = 8


cdef class FixedOrder(Guide):
    cdef Store _store
    cdef ActivityBranching _branching
    cdef Deadline _deadline
    cdef Rng _rng
    cdef Ints _degrees, _variables, _phase_of, _ends, _variable_selectors, _value_selectors
    cdef int _count, _first_open, _aimed
    cdef long _aim

    @cython.locals(x=int, before=long, first=long)
    cpdef bint choose(self) except -1
    cdef int _best(self, long first, long end, int selector) except -1
    @cython.locals(activity=Reals)
    cdef bint _is_better(self, int x, int y, int selector) noexcept
    cdef long _regret(self, int x) noexcept
    @cython.locals(middle=long, bound=long, rank=long, value=long)
    cdef bint _branch(self, int x, int selector) except -1
    @cython.locals(value=long)
    cdef long _value_at(self, int x, long rank) except? -1

cimport cython

from tdsolve._native.arrays cimport Memory
from tdsolve._native.bits cimport Ints, Longs
from tdsolve._native.rng cimport Rng
from tdsolve.consistency.engine.event_log cimport EQ, GE, LE
from tdsolve.consistency.engine.store cimport Store
from tdsolve.learning.activity cimport ActivityHeap
from tdsolve.learning.atoms cimport Atoms

cdef enum:
    # The roles of variables.
    ORDINARY = 0
    COSTED = 1
    FIXED_LAST = 2
    NEVER_FIXED = 3


@cython.final
cdef class ActivityBranching(Memory):
    cdef Atoms atoms
    cdef Store store
    cdef public bint by_atoms, follows_targets, is_optimistic
    cdef int variable, kind
    cdef long value
    cdef double _decay
    cdef Ints _roles
    cdef Longs phases, _targets, _cheapest
    cdef ActivityHeap _open

    cpdef void prefer(self, int x, long value) noexcept
    @cython.locals(may_add=bint)
    cdef int bump(self, int x, int kind, long value, bint is_in_clause) except -1
    cdef void decay(self) noexcept
    cdef void before_undo(self, int x) noexcept
    cdef bint choose(self) noexcept
    @cython.locals(literal=int, value=long, target=long)
    cdef bint _choose_atom(self) noexcept
    cdef bint _choose_variable(self) noexcept
    cdef long _target(self, int x) noexcept
    cpdef bint suggest_value(self, int x, long value) noexcept
    cpdef bint suggest(self, int x, int kind, long value) noexcept

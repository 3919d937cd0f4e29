cimport cython

from tdsolve._native.arrays cimport IntList, Memory
from tdsolve._native.bits cimport Ints
from tdsolve._native.deadline cimport Deadline
from tdsolve.consistency.engine.binary cimport ARC, TARGET, BinaryNetwork
from tdsolve.consistency.engine.clauses cimport ClauseNetwork
from tdsolve.consistency.engine.event_log cimport ALL_DECISIONS, EventListener
from tdsolve.consistency.engine.nogoods cimport Nogoods
from tdsolve.consistency.engine.propagator cimport COSTLY, BasePropagator
from tdsolve.consistency.engine.store cimport FIXED, Store

cdef enum:
    # The fields of a subscription.
    PROPAGATOR = 0
    EVENT = 1
    POSITION = 2
    ENTAILED_FLAG = 3
    SUBSCRIPTION = 4

cdef enum:
    FIRST_CLAUSE = -2


@cython.final
cdef class Engine(Memory):
    cdef readonly Store store
    cdef readonly BinaryNetwork binary
    cdef readonly Nogoods nogoods
    cdef readonly list propagators
    cdef readonly ClauseNetwork clauses
    cdef IntList binaries_posted, clauses_posted, propagators_posted
    cdef readonly str consistency
    cdef readonly dict shared
    cdef readonly Deadline deadline
    cdef readonly bint learns
    cdef EventListener listener
    cdef Memory _arrays
    cdef int failed_constraint
    cdef long _work, _slow_after
    cdef Ints first_subscription, subscriptions
    cdef Ints _next, _first, _last

    cpdef int add(self, BasePropagator propagator) except -1
    @cython.locals(
        propagator=BasePropagator, position=int, event=int, propagator_id=int, arrays=Memory
    )
    cpdef int subscribe(self) except -1
    @cython.locals(runs=long, slow_after=long)
    cpdef bint propagate(self) except -1
    cdef bint _is_bound_to_fail(self, long runs) except -1
    cdef bint is_free(self, int x) noexcept
    cdef int mark_posted(self) except -1
    cdef inline bint _revise_clauses(self, int x) except -1
    cdef bint _process_changes(self) except -1
    @cython.locals(propagator=BasePropagator)
    cdef inline int _wake(self, int x, int event, int cause) except -1
    cdef inline void _schedule(self, int propagator_id, int priority) noexcept
    cdef inline int _next_waiting(self) noexcept
    @cython.locals(propagator=BasePropagator)
    cdef bint _run(self, int propagator_id) except -1
    cdef bint _fail(self, int failed_constraint) noexcept

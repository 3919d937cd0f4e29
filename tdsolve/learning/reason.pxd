cimport cython

from tdsolve._native.arrays cimport LongList, Memory
from tdsolve._native.bits cimport Word, Words, bit, bits_below, drop_lowest, lowest_bit, word_of
from tdsolve.consistency.engine.event_log cimport (
    AT_ROOT, EQ, EVENT_FIELDS, GE, LE, NE, NEVER, OLD_BOUND, PREVIOUS, VARIABLE,
    EventLog,
)
from tdsolve.consistency.engine.store cimport Store


@cython.final
cdef class Reason(Memory):
    cdef readonly Store store
    cdef EventLog log
    cdef LongList items
    cdef long time, work
    cdef readonly int focus
    cdef readonly long focus_low, focus_high
    cdef long focus_min, focus_max

    cdef void look_before(self, long event) noexcept
    cdef void restrict(self, int x, long low, long high) noexcept

    cpdef long root_min(self, int x) noexcept
    cpdef long root_max(self, int x) noexcept
    cpdef long min(self, int x) noexcept
    cpdef long max(self, int x) noexcept
    cdef inline long _bound_then(self, long event, long bound) noexcept
    cpdef bint is_fixed(self, int x) noexcept
    cpdef bint contains(self, int x, long value) noexcept
    cdef inline bint _is_hole(self, int x, int index) noexcept
    cdef long next_value(self, int x, long value) noexcept
    cdef long _previous_value(self, int x, long value) noexcept
    @cython.locals(present=Word, doubtful=Word)
    cdef Word word(self, int x, int word) noexcept
    cdef Word root_word(self, int x, int word) noexcept

    cpdef int require(self, int x, int kind, long value) except -1
    cpdef int at_least(self, int x, long value) except -1
    cpdef int at_most(self, int x, long value) except -1
    cpdef int equals(self, int x, long value) except -1
    @cython.locals(event=long, is_below=bint)
    cpdef int differs(self, int x, long value) except -1
    cdef int outside(self, int x, long low, long high) except -1
    @cython.locals(possible=Word, rest=Word, first=long, last=long)
    cdef int exclude(self, int x, Words mask) except -1
    cpdef int bounds(self, int x) except -1
    cpdef int whole_domain(self, int x) except -1
    @cython.locals(rest=Word, first=long, last=long)
    cdef int _holes(self, int x, long low, long high) except -1
    @cython.locals(event=long)
    cdef inline long _event_raising(self, int x, long value) noexcept
    @cython.locals(event=long)
    cdef inline long _event_lowering(self, int x, long value) noexcept
    cdef inline int push(self, long event, int kind, long value) except -1


@cython.locals(mask=Word)
cdef Word _span(long word, long first, long last) noexcept

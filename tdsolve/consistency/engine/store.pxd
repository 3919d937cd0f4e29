cimport cython

from tdsolve._native.arrays cimport LongList
from tdsolve._native.bits cimport (
    Ints, Longs, Word, Words, bit, bits_below, drop_lowest, highest_bit, lowest_bit, popcount,
    signed_of, word_of,
)
from tdsolve.consistency.engine.event_log cimport EventLog
from tdsolve.consistency.engine.value_index cimport ValueIndex

cpdef enum:
    # What a change did to a domain. Each is also the ones before it.
    CHANGED = 1
    BOUNDS = 2
    FIXED = 3


@cython.final
cdef class Store(ValueIndex):
    cdef Longs min, max, size
    cdef Words bits
    cdef Ints first_word, fixed_at
    cdef readonly int level
    cdef bint may_batch, is_logging
    cdef readonly EventLog log
    cdef LongList trailed

    cdef Ints event, cause, _changed
    cdef int running_propagator, pending
    cdef int _head, _tail

    cdef Longs _saved_at
    cdef long _epoch
    cdef LongList _domain_trail, _word_trail, _cell_trail, _marks

    cpdef bint contains(self, int x, long value) noexcept
    cdef bint has_index(self, int x, int index) noexcept
    @cython.locals(word=Word)
    cdef int next_index(self, int x, int index) noexcept
    @cython.locals(word=Word)
    cdef int previous_index(self, int x, int index) noexcept
    cpdef long next_value(self, int x, long value) noexcept
    cpdef long previous_value(self, int x, long value) noexcept
    cdef int word_count(self, int x) noexcept

    cpdef bint set_min(self, int x, long value) except -1
    cpdef bint set_max(self, int x, long value) except -1
    cpdef bint assign(self, int x, long value) except -1
    cpdef bint remove(self, int x, long value) except -1
    cdef bint intersect_word(self, int x, int word, Word mask) except -1
    cdef bint remove_in_batch(self, int x, int index) except -1
    cdef int replace_word(self, int x, Word kept) except -1
    cdef int _narrow_interval(self, int x, long low, long high) except -1
    cdef bint _keep_between(self, int x, int first, int last) except -1
    cdef int _clear(self, int x, int word, Word mask) except -1
    cdef int _note_holes(self, int x, int word, Word lost, int first, int last) except -1
    cdef inline int _record_bounds(self, int x, long low, long high) except -1

    cpdef int new_trailed(self, int count, long fill=*) except -1
    cdef int set_trailed(self, int cell, long value) except -1
    cdef inline int _save(self, int x) except -1
    cdef int _log_removal(self, int x, int index) except -1
    @cython.locals(rest=Word)
    cdef void _restore_batch(self, long top) noexcept
    cpdef int push(self) except -1
    cpdef int undo_to(self, int level) except -1
    cdef void _restore_domains(self, long mark) noexcept

    cdef int next_changed(self) noexcept
    cdef void forget_changes(self) noexcept
    cdef void touch(self, int x, int event) noexcept


cdef int _log(LongList trail, long position, long old) except -1

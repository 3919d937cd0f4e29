cimport cython

from tdsolve._native.arrays cimport IntList, Memory, WordList
from tdsolve._native.bits cimport Ints, Word, bit
from tdsolve._native.deadline cimport Deadline
from tdsolve.counting.formula cimport Formula
from tdsolve._native.lists cimport IntLists


@cython.final
cdef class ClauseStore(Memory):
    cdef Formula result
    cdef Deadline deadline
    cdef IntList literals, start, size, _units, _candidates
    cdef WordList _signature
    cdef IntLists occurrences
    cdef Ints has_changed, _has_new_clause, _is_marked, _is_true

    cdef int add(self, Ints literals, long start, int size) except -1
    @cython.locals(signature=Word)
    cdef int _note_new(self, int clause) except -1
    cdef void remove(self, int clause) noexcept
    cdef int _shorten(self, int clause, int literal) except -1
    cdef int _strengthen(self, int clause, int literal) except -1
    cdef int count(self, int literal) noexcept
    cdef int propagate(self) except -1
    cpdef int subsume(self, long work_limit) except -1
    cdef int _subsume_by_binary_clauses(self, int literal) except -1
    @cython.locals(signature=Word, rarest=int, opposite=int)
    cdef int _subsume_by(self, int clause) except -1
    cdef int _gather(self, int literal) except -1
    cpdef Formula formula(self)

cimport cython

from tdsolve._native.arrays cimport IntList, Memory, WordList
from tdsolve._native.bits cimport (
    Ints, Longs, Word, Words, as_longs, bit, bits_below, drop_lowest, highest_bit, lowest_bit,
    popcount, word_of,
)
from tdsolve.consistency.engine.store cimport Store

cdef enum:
    # The fields of an arc.
    TARGET = 0
    ROWS = 1
    COLUMNS = 2
    MAX_CONFLICTS = 3
    ARC = 4


@cython.final
cdef class BinaryNetwork(Memory):
    cdef Store store
    cdef IntList ends
    cdef readonly int count
    cdef int failed_constraint
    cdef WordList matrices
    cdef dict _shared
    cdef IntList matrix_from, _conflicts_from
    cdef Ints first_arc, first_wide_arc, arcs, constraint_of
    cdef Ints _first_residue, _residues

    @cython.locals(cells=Longs, star=long, row=long, a=int, b=int, any_a=bint, any_b=bint)
    cdef tuple _build(self, int x, int y, object table, bint supports)
    cdef int _new_matrix(self, int x, int y, bint full) except -1
    cdef void _write(self, int start, int y, int a, int b, bint allowed) noexcept
    cdef int _max_conflicts(self, int start, int x, int y) noexcept

    cdef int add_like(self, int constraint, int x, int y) except -1
    cdef int _add_end(self, int x, int matrix, int max_conflicts) except -1
    cdef bint _is_wide(self, int end) noexcept
    cdef IntList _ends_in_arc_order(self)
    cdef bint is_entailed(self, int constraint) noexcept
    cdef bint revise_from(self, int x) except -1
    cdef bint _revise_from_value(self, int x) except -1
    @cython.locals(lost=Word, rest=Word, others=Word)
    cdef bint _revise_from_word(self, int x) except -1
    cdef bint _revise_wide(self, int x, int arc) except -1
    @cython.locals(rest=Word, lost=Word)
    cdef bint _revise_by_residues(self, int x, int arc) except -1
    cdef inline void _blame(self, int arc) noexcept
    cdef inline bint _fail(self, int arc) noexcept


cdef IntList _sorted_by(IntList items, IntList keys, int key_count)

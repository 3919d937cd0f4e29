cimport cython

from tdsolve._native.bits cimport Ints, Word, Words, bit, drop_lowest, lowest_bit, word_of
from tdsolve.consistency.engine.binary cimport BinaryNetwork
from tdsolve.consistency.propagators.table.compact_table cimport (
    CompactTable, ConflictTable, SmallTable, Supports,
)
from tdsolve.learning.explainers.base cimport Explainer


@cython.final
cdef class MatrixExplainer(Explainer):
    cdef BinaryNetwork binary
    cdef Words _excluded
    cdef long _rows, _width

    @cython.locals(holes=Word, end=long, first=long, last=long)
    cdef int explain_constraint(self, long constraint) except -1
    @cython.locals(present=Word)
    cdef int _exclude_supports(self, int x, int y) except -1
    cdef inline bint _is_supported(self, long index) noexcept


cdef class TableExplainer(Explainer):
    cdef Supports supports
    cdef Ints scope, _order
    cdef long arity, width
    cdef Words _allowed, _live, _rows, _values

    cpdef bint explain(self) except -1
    @cython.final
    @cython.locals(absent=Word)
    cdef int _rule_out(self, int position, long later) except -1
    @cython.final
    @cython.locals(rest=Word)
    cdef void _collect_rows(self, int position) noexcept
    @cython.final
    cdef inline bint _meets(self, Words rows, long start) noexcept


@cython.locals(small=SmallTable, compact=CompactTable)
cpdef object table_explainer(object reason, object constraint, object propagator)

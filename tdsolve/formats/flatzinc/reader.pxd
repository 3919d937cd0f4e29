cimport cython

from tdsolve._native.arrays cimport IntList
from tdsolve._native.deadline cimport Deadline
from tdsolve._native.union_find cimport UnionFind
from tdsolve.formats.flatzinc.parser cimport DeclaredVariable, FlatZincParser
from tdsolve.model.constraint_list cimport ConstraintList


@cython.final
cdef class FlatZincReader:
    cdef FlatZincParser _file
    cdef Deadline _deadline
    cdef object _model
    cdef ConstraintList _rows
    cdef IntList _numbers, _scope, _part, _last_row, _bits, _safe_bits
    cdef long _first_introduced
    cdef list _templates, _slots
    cdef dict _unsupported
    cdef readonly list outputs

    @cython.locals(row=long)
    cpdef object read(self)
    @cython.locals(row=long)
    cdef UnionFind _classes(self)
    @cython.locals(variable=DeclaredVariable, root=int, x=long)
    cdef int _declare(self, UnionFind classes) except -1
    cdef int _new_variable(self, str name, int root) except -1
    @cython.locals(root=int, x=int)
    cdef int _declare_output(self, object item, UnionFind classes) except -1
    @cython.locals(row=long, i=long)
    cdef int _infer_bounds(self) except -1
    @cython.locals(are_distinct=bint, i=long, x=int)
    cdef bint _load_scope(self, long row) except -1
    cdef list _constraints_of(self, long row, list variables)
    cdef list _objects_of(self, long row)
    cdef list _templates_of(self, long row)
    @cython.locals(bits=int, i=long)
    cdef bint _cannot_overflow(self, int shape) except -1
    cdef int _see_conjunction(self, long row) except -1
    @cython.locals(slot=long, template=int)
    cdef int _add(self, long row) except -1

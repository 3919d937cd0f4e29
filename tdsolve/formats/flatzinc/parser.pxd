cimport cython

from tdsolve._native.arrays cimport IntList, LongList
from tdsolve.formats.flatzinc.scanner cimport FlatZincScanner


@cython.final
@cython.no_gc
cdef class DeclaredVariable:
    cdef readonly str name
    cdef readonly int number
    cdef readonly object domain
    cdef readonly bint is_boolean, is_introduced
    cdef long last_row
    cdef object slot

    cpdef restrict(self, object domain)


@cython.final
cdef class FlatZincParser:
    cdef FlatZincScanner _scanner
    cdef object _budget
    cdef dict _symbols, _shape_numbers, _ranges
    cdef list _slots
    cdef readonly list variables, outputs, shapes, solve_annotations
    cdef IntList shape_of, scopes
    cdef LongList scope_start, lines
    cdef dict constraint_names
    cdef readonly str goal
    cdef readonly object objective

    cdef object _value(self, bint in_annotation, int depth)
    cdef list _values(self, Py_UCS4 closing, bint in_annotation, int depth)
    cdef object _number_or_range(self)
    cdef list _annotations(self)
    @cython.locals(length=long)
    cdef int _declaration(self) except -1
    cdef object _type(self)
    cdef DeclaredVariable _new_variable(self, str name, object domain, bint is_boolean)
    @cython.locals(variable=DeclaredVariable)
    cdef DeclaredVariable _as_variable(self, str name, object kind, object value)
    @cython.locals(is_introduced=bint)
    cdef DeclaredVariable _variable(self, str name, object kind, object value, list annotations)
    cdef int _constraint(self) except -1
    cdef tuple _with_slots(self, list values)
    cdef object _slot_of(self, DeclaredVariable variable)

cimport cython

from tdsolve._native.deadline cimport Deadline


cdef bint _is_word_character(Py_UCS4 character) noexcept


@cython.final
cdef class FlatZincScanner:
    cdef str _text
    cdef long _at, _end
    cdef readonly long line
    cdef Deadline _deadline

    @cython.locals(character=Py_UCS4)
    cdef Py_UCS4 peek(self) except 0x110000
    cdef bint _follows(self, Py_UCS4 character) noexcept
    cdef int _skip_block_comment(self) except -1
    cdef bint at_end(self) except -1
    cdef bint take(self, Py_UCS4 character) except -1
    cdef bint take_twice(self, Py_UCS4 character) except -1
    cdef int expect(self, Py_UCS4 character) except -1
    cdef bint at_number(self) except -1
    @cython.locals(start=long, end=long)
    cdef str word(self, str what)
    @cython.locals(end=long)
    cdef bint take_word(self, str keyword) except -1
    @cython.locals(start=long, value=long, digit=long, after=Py_UCS4)
    cdef object number(self)
    cdef str string(self)
    cdef int skip_item(self) except -1

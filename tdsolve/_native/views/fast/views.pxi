# In the fast build a view is a bare pointer: free to pass, to copy and to keep in a register.
ctypedef int* Ints
ctypedef long* Longs
ctypedef unsigned long* Words
ctypedef double* Reals

cdef extern from *:
    """
    #define td_address(bytes) ((void *) PyByteArray_AS_STRING(bytes))
    """
    void* address "td_address"(object storage) noexcept

cdef inline Ints as_ints(object storage) noexcept:
    return <Ints> address(storage)

cdef inline Longs as_longs(object storage) noexcept:
    return <Longs> address(storage)

cdef inline Words as_words(object storage) noexcept:
    return <Words> address(storage)

cdef inline Reals as_reals(object storage) noexcept:
    return <Reals> address(storage)

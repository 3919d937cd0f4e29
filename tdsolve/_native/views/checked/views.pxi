# In the checked build a view is a typed memoryview, so each index is held to its bounds.
ctypedef int[::1] Ints
ctypedef long[::1] Longs
ctypedef unsigned long[::1] Words
ctypedef double[::1] Reals

cdef inline Ints as_ints(object storage):
    return memoryview(storage).cast("i")

cdef inline Longs as_longs(object storage):
    return memoryview(storage).cast("l")

cdef inline Words as_words(object storage):
    return memoryview(storage).cast("L")

cdef inline Reals as_reals(object storage):
    return memoryview(storage).cast("d")

cimport cython

@cython.final
cdef class IndexSet:
    cdef int[::1] items, position
    cdef int size
    cdef bint has(self, int item) noexcept nogil
    cdef void add(self, int item) noexcept nogil
    cdef void put(self, int item, bint present) noexcept nogil

cimport cython

@cython.final
cdef class Heap:
    cdef long long[::1] key
    cdef int[::1] items, position
    cdef int size
    cdef void lower(self, int item) noexcept nogil
    cdef int pop(self) noexcept nogil
    cdef void place(self, int item, int position) noexcept nogil
    cdef void clear(self) noexcept nogil

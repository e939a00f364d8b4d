cimport cython

@cython.final
cdef class CutPrices:
    cdef int[::1] first, cut, due
    cdef long long[::1] met
    cdef double[::1] prices
    cdef long long turn
    cdef int size
    cdef int find(self, int root, int* nodes, int count) noexcept nogil
    cdef double total(self, int* nodes, int count) noexcept nogil
    cdef void append(self, int[::1] roots, int[::1] nodes, int[::1] first, int[::1] items, int[::1] ends) noexcept nogil

cimport cython

cdef double PASSAGE, HASTE, MOST_HASTE, OVERLAP, BONUS

@cython.final
cdef class Market:
    cdef double[::1] weights, price, haste, value
    cdef int[::1] users
    cdef double floor, firmness
    cdef void adjust(self, double step) noexcept nogil
    cdef inline void use(self, int node, int change) noexcept nogil

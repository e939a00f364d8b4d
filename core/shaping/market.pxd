cimport cython

cdef double PASSAGE, HASTE, MOST_HASTE, OVERLAP, SUBSIDY, LIFT

@cython.final
cdef class Market:
    cdef double[::1] weights, values, shortfall, price, haste, cost
    cdef int[::1] users, closed
    cdef double scale, value_scale, floor, lift, firmness, tenure
    cdef void adjust(self, double step, int first, int end) noexcept nogil
    cdef void use(self, int node, int change) noexcept nogil
    cpdef forget_claims(self)
    cdef void set_cost(self, int node) noexcept nogil

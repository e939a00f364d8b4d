cimport cython

cdef double PASSAGE, OVERLAP, MOST_HISTORY, MOST_LIFT_FOR_VALUES, LIFT_STEP, SUBSIDY

@cython.final
cdef class Market:
    cdef double[::1] weights, values, shortfall, price, history, cost
    cdef int[::1] users, closed
    cdef double scale, value_scale, floor, clipped, least_lift, lift, charge, price_charge
    @cython.locals(below=int)
    cdef void adjust(self, double step, double history_step, int first, int end) noexcept nogil
    cdef void use(self, int node, int change) noexcept nogil
    cpdef forget_claims(self)
    cdef void set_cost(self, int node) noexcept nogil

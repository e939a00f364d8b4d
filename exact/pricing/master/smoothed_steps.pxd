cimport cython

cdef double MOMENTUM, NEGLIGIBLE

@cython.final
cdef class SmoothedSteps:
    cdef double[::1] values, pace, direction, demand, row_profit, score
    cdef readonly double[::1] shares
    cdef int[::1] rows, first_row, first_column
    cpdef advance(self, double[::1] prices, int steps, double length, double softness)
    cdef void add_demand(self, int root, double softness) noexcept nogil

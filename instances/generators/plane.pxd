cimport cython

@cython.final
cdef class Plane:
    cdef double[::1] x, y
    cdef int[::1] first, following
    cdef int columns, size
    cdef double reach
    cdef int cell(self, double coordinate) noexcept nogil
    cdef int near(self, double x, double y) noexcept nogil
    cpdef int best_shift(self, double[::1] xs, double[::1] ys, double[::1] right, double[::1] up, int least)
    cpdef add(self, double[::1] xs, double[::1] ys)

cpdef int disc_graph(double[::1] xs, double[::1] ys, double reach, int[::1] start, int[::1] adjacent)

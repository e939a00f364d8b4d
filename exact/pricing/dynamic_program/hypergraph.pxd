cimport cython

@cython.final
cdef class Hypergraph:
    cdef readonly int[:, ::1] held, hyperarcs
    cdef double[:, ::1] inside, outside
    cdef int count, rates
    cdef inline double* within(self, int state) noexcept nogil
    cdef inline double* beyond(self, int state) noexcept nogil
    cdef inline void lift(self, double* most, double* one, double* other) noexcept nogil
    cdef double bound_with(self, int hyperarc) noexcept nogil
    cdef fill(self, double[::1] bounds)

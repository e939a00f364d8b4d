cimport cython

cdef double LEAST_PIVOT, HARRIS

@cython.final
cdef class RatioTest:
    cdef int[::1] index
    cdef double[::1] distance, speed, relief
    cdef int offered, count
    cdef double step, rest
    cdef void offer(self, int index, double dual, double speed, double span) noexcept nogil
    cdef int choose(self, double violation) noexcept nogil
    cdef void swap(self, int one, int other) noexcept nogil

cimport cython

@cython.final
cdef class Rng:
    cdef unsigned long long state, multiplier
    cdef unsigned int bits(self) noexcept nogil
    cdef int below(self, int count) noexcept nogil
    cdef double unit(self) noexcept nogil

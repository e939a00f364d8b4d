cimport cython
from biconpart.exact.pricing.tables.diagram cimport Diagram

cdef unsigned long long PRIME

@cython.final
cdef class Parities:
    cdef Diagram diagram
    cdef unsigned long long[:, ::1] odd, open
    cdef double[::1] charges, paid
    cdef int[::1] place
    cdef int words
    cdef fill(self, unsigned long long[:, ::1] both)
    cdef inline void go_up(self, int way, int word) noexcept nogil
    cdef inline void go_down(self, int way, int word) noexcept nogil
    cdef double cost(self, unsigned long long cuts, int word) noexcept nogil

cimport cython
from biconpart.exact.pricing.dynamic_program.hypergraph cimport Hypergraph

cdef unsigned long long PRIME

@cython.final
cdef class CutStates:
    cdef Hypergraph hypergraph
    cdef unsigned long long[:, ::1] odd, open
    cdef double[::1] charges, paid
    cdef int[::1] place
    cdef int words
    cdef fill(self, unsigned long long[:, ::1] both)
    cdef inline void go_up(self, int hyperarc, int word) noexcept nogil
    cdef inline void go_down(self, int hyperarc, int word) noexcept nogil
    cdef double cost(self, unsigned long long cuts, int word) noexcept nogil

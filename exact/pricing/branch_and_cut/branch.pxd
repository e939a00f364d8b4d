cimport cython
from biconpart.exact.cuts.propagation cimport ResourcePropagation

@cython.final
cdef class Branch:
    cdef unsigned char[::1] lower, upper
    cdef long long limit
    cdef int size
    cdef ResourcePropagation weight, cost
    cdef bint propagate(self, long long budget) noexcept nogil

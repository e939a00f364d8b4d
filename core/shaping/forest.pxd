cimport cython
from biconpart.core.shaping.buckets cimport Buckets

cdef int FARTHEST

@cython.final
cdef class Forest:
    cdef long long[::1] seen, weight
    cdef int[::1] parent, distance
    cdef Buckets frontier
    cdef long long search
    cdef void clear(self) noexcept nogil
    cdef void reach(self, int node, int parent, int distance, long long weight, int estimate) noexcept nogil
    cdef int nearest(self) noexcept nogil

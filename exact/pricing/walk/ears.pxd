cimport cython
from biconpart.exact.pricing.walk.part cimport Part
from biconpart.core.rng cimport Rng

cdef double HOP, NOISE
cdef int BUCKETS, BUCKETS_PER_UNIT

@cython.final
cdef class CheapEars:
    cdef Part part
    cdef Rng rng
    cdef readonly unsigned char[::1] barred
    cdef long long[::1] seen
    cdef int[::1] first, following, spine
    cdef long long search
    cdef int waiting, distance, popped, end
    cdef double rate, noise
    cdef bint add_from(self, int anchor, int first, int visits) noexcept nogil
    cdef int add_far(self, int visits) noexcept nogil
    cdef int close_ear(self, int node, int anchor, int visits, int length) noexcept nogil
    cdef void begin(self) noexcept nogil
    cdef void expand(self, int node) noexcept nogil
    cdef inline int pop(self) noexcept nogil

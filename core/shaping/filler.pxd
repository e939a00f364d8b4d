cimport cython
from biconpart.core.shaping.buckets cimport Buckets
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.forest cimport Forest
from biconpart.core.shaping.market cimport Market

cdef double NOISE, GRAIN, FORESIGHT, PATIENCE, LEAST_PATIENCE, DEEPEST_LOSS
cdef int REFUSALS

@cython.final
cdef class Filler:
    cdef Draft draft
    cdef int least_room, refusals
    cdef double excess
    cdef Market market
    cdef Forest forest
    cdef Buckets ears
    cdef int[::1] anchor
    cdef long long[::1] expanded
    cdef long long tolls, load
    cdef void fill(self, double thrift) noexcept nogil
    cdef void test_ear(self, int first) noexcept nogil
    cdef void start_from(self, int first) noexcept nogil
    @cython.locals(is_new=bint)
    cdef void expand(self, int node) noexcept nogil
    cdef inline int key(self, long long tolls, long long load) noexcept nogil
    cdef void take_next(self) noexcept nogil
    cdef int trace(self, int node) noexcept nogil

cimport cython
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.ears cimport Ears
from biconpart.core.shaping.market cimport Market

cdef double LEAST_PATIENCE
cdef int REFUSALS

@cython.final
cdef class Filler:
    cdef Draft draft
    cdef Market market
    cdef Ears ears
    cdef int least_room, refusals
    cdef double excess
    cdef void fill(self, double price_share) noexcept nogil
    cdef void test_ear(self, int first) noexcept nogil

cimport cython
from biconpart.heuristics.negotiation.bidder cimport Bidder
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.market cimport Market

cdef double COLD, CALM

@cython.final
cdef class Sweeper:
    cdef object parameters
    cdef Market market
    cdef Draft draft
    cdef readonly Bidder bidder
    cdef readonly int[::1] parts
    cdef int[::1] growing
    cdef double[::1] credit
    cdef double effort, step, history_step
    cdef int first_node, end_node
    cdef long long turns
    cpdef advance(self, double progress, long long work)
    cpdef claim_again(self)
    cdef void turn(self) noexcept nogil

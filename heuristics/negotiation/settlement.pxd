from biconpart.heuristics.negotiation.bidder cimport Bidder

cdef double RESPECT

cpdef void settle(Bidder bidder, int[::1] owner) noexcept nogil
cdef void _share_out(Bidder bidder, int[::1] owner, int first) noexcept nogil
cdef void _grow(Bidder bidder, int[::1] owner, int first) noexcept nogil
cdef void _give_up(Bidder bidder, int[::1] owner) noexcept nogil
cdef void _take_up(Bidder bidder, int part, int[::1] owner, int label) noexcept nogil

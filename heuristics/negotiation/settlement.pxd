cimport cython
from biconpart.heuristics.negotiation.bidder cimport Bidder
from biconpart.heuristics.negotiation.sweeper cimport Sweeper

cdef double RESPECT

@cython.locals(sweeper=Sweeper)
cpdef settle(list sweepers, int[::1] owner)
cdef void _share_out(Bidder bidder, int[::1] parts, int[::1] owner, int first) noexcept nogil
cdef void _close_market(Bidder bidder, int[::1] owner) noexcept nogil
cdef void _grow(Bidder bidder, int[::1] parts, int[::1] owner, int first) noexcept nogil
cdef void _open_market(Bidder bidder, int[::1] owner) noexcept nogil
cdef void _give_up(Bidder bidder, int[::1] owner) noexcept nogil
cdef void _take_up(Bidder bidder, int part, int[::1] owner, int label) noexcept nogil

cimport cython
from biconpart.heuristics.negotiation.bidder cimport Bidder
from biconpart.core.shaping.market cimport Market
from biconpart.core.shaping.shelf cimport Shelf

cdef double DREAMS, LEARNING

@cython.final
cdef class Archive:
    cdef Shelf shelf
    cdef double[::1] price
    cdef int[::1] position, stored
    cdef long long[:, ::1] bids
    cdef int depth
    cpdef note_prices(self, Market market)
    @cython.locals(slot=int, kept=int, entry=int, bidder=Bidder)
    cpdef note_shapes(self, negotiator, int[::1] nodes, int[::1] parts)
    @cython.locals(look=int, bidder=Bidder)
    cpdef note_bids(self, negotiator, double progress)
    @cython.locals(slot=int)
    cpdef shape(self, int part, double chance)
    @cython.locals(market=Market, bidder=Bidder)
    cpdef brief(self, negotiator, int[::1] nodes, int[::1] parts)
    cdef lend(self, int slot, Bidder bidder, int part, int their_slot)

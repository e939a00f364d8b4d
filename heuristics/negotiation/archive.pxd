cimport cython
from biconpart.heuristics.negotiation.bidder cimport Bidder
from biconpart.core.shaping.market cimport Market
from biconpart.core.shaping.shapes cimport Shapes

cdef double NOT_HELD, LEARNING

@cython.final
cdef class Archive:
    cdef Shapes shapes
    cdef double[::1] price
    cdef int[::1] position, stored
    cdef int depth
    cpdef note_prices(self, Market market)
    @cython.locals(slot=int, kept=int, entry=int, bidder=Bidder)
    cpdef note_shapes(self, negotiator, int[::1] nodes, int[::1] parts)
    cpdef shape(self, int slot)
    @cython.locals(market=Market, bidder=Bidder)
    cpdef brief(self, negotiator, int[::1] nodes, int[::1] parts)
    cdef lend(self, int slot, Bidder bidder, int part, int their_slot)

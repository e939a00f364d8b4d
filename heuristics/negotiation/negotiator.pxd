cimport cython
from biconpart.core.parts.part cimport Part
from biconpart.core.parts.walk cimport PartWalk
from biconpart.core.rng cimport Rng
from biconpart.heuristics.negotiation.market cimport Market
from biconpart.heuristics.negotiation.shelf cimport Shelf

cdef double HOT, COLD, FIRST_STEP, LAST_STEP, LOOSE, FIRM, RATE_STEP, LEAST_RATE, MOST_RATE, UNDER, BARRIER_STEP
cdef double TURN, TRIAL, FOCUS, RECALLS, TRIALS

@cython.final
cdef class Negotiator:
    cdef Market market
    cdef PartWalk walk
    cdef Part part
    cdef Shelf shelf
    cdef Rng rng
    cdef int[::1] roots, growing, shared
    cdef long long[::1] limits
    cdef double[::1] rate, barrier
    cdef int depth
    cdef long long turns, last_move
    cdef readonly long long moves
    cpdef advance(self, double progress, long long moves, long long work)
    cdef void turn(self, int index) noexcept nogil
    cdef void use(self, int slot, int change) noexcept nogil
    cdef void improve(self) noexcept nogil
    cdef void step(self, int member) noexcept nogil
    cdef void trial(self, int slot, int root) noexcept nogil
    cdef int recall(self, int slot, int root) noexcept nogil
    cdef double score(self, int slot, int root) noexcept nogil

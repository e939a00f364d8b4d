cimport cython
from biconpart.exact.pricing.walk.ears cimport CheapEars
from biconpart.exact.pricing.walk.part cimport Part
from biconpart.core.rng cimport Rng

cdef double REMOVALS, TRADES, DETOURS, CROWDING
cdef int VISITS, MOST_FALLEN

@cython.final
cdef class PartWalk:
    cdef Part part
    cdef CheapEars ears
    cdef Rng rng
    cdef long long limit
    cdef double scale, temperature, rate
    cdef int pinned, banned
    cdef double penalty(self, long long load) noexcept nogil
    cdef double score(self) noexcept nogil
    cdef int any_member(self) noexcept nogil
    cdef void step(self, int member) noexcept nogil
    cdef void kick(self, int reach) noexcept nogil
    cdef void release(self) noexcept nogil
    cdef void set_rate(self, double rate) noexcept nogil
    cdef bint grow(self, int member) noexcept nogil
    cdef bint trade(self, int anchor) noexcept nogil
    cdef bint shrink(self, int member) noexcept nogil
    cdef int neighbour(self, int node) noexcept nogil
    cdef int heavy_tailed(self, int typical) noexcept nogil

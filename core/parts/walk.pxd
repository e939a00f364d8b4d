cimport cython
from biconpart.core.parts.ears cimport CheapEars
from biconpart.core.parts.part cimport Part
from biconpart.core.rng cimport Rng

cdef double REMOVALS, TRADES, DETOURS
cdef int VISITS, MOST_FALLEN

@cython.final
cdef class PartWalk:
    cdef Part part
    cdef CheapEars ears
    cdef Rng rng
    cdef long long limit
    cdef double scale, temperature, over_rate, under_rate, crowding, barrier
    cdef int pinned, banned
    cdef double penalty(self, long long load) noexcept nogil
    cdef double score(self) noexcept nogil
    cdef int any_member(self) noexcept nogil
    cdef void step(self, int member) noexcept nogil
    cdef void kick(self, int reach) noexcept nogil
    cdef void release(self) noexcept nogil
    cdef void set_ear_rate(self) noexcept nogil
    cdef bint grow(self, int member) noexcept nogil
    cdef bint trade(self, int anchor) noexcept nogil
    cdef bint shrink(self, int member) noexcept nogil
    cdef int neighbour(self, int node) noexcept nogil
    cdef int heavy_tailed(self, int typical) noexcept nogil

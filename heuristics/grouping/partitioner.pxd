cimport cython
from biconpart.core.rng cimport Rng

cdef double PRESSURE_STEP, GRUDGE_STEP, GRUDGE_DECAY

@cython.final
cdef class Partitioner:
    cdef int[::1] group, tails, heads, first, part, movable, alike
    cdef double[::1] weights, excess, pressure, grudge
    cdef double cut, lack, imbalance
    cdef Rng rng
    cdef readonly long long moves, work
    cdef spread(self, int[::1] queue, int reached)
    cpdef advance(self, double progress, long long moves, long long work)
    cdef void step(self, int group) noexcept nogil
    cdef double relink(self, int group, int old, int new) noexcept nogil
    cdef inline double recount(self, int node, int change) noexcept nogil

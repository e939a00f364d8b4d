cimport cython
from biconpart.exact.pricing.walk.walk cimport PartWalk

cdef int STAGE
cdef double RATE_STEP, LARGEST_RATE, COLD

@cython.final
cdef class LocalSearch:
    cdef PartWalk walk
    cdef double[::1] value
    cdef int[::1] best
    cdef int best_count
    cdef double best_profit
    cdef void anneal(self, int moves, double hot, double least_rate)
    cdef void save(self) noexcept nogil

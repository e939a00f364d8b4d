cimport cython
from biconpart.heuristics.paper.growth cimport Growth
from biconpart.heuristics.paper.selection cimport Selection
from biconpart.core.rng cimport Rng

@cython.final
cdef class LocalSearch:
    cdef Growth growth
    cdef Selection selection
    cdef Rng rng
    cdef int[::1] saved, saved_part
    cdef int saved_size, regrow_size
    cdef bint regrows, by_neighbours
    cdef long long limit, patience, last_gain
    cdef readonly long long value, iterations
    cdef readonly bint ended
    cpdef advance(self, long long work)
    cdef bint choose(self) noexcept nogil
    cdef void begin(self) noexcept nogil
    cdef void judge(self) noexcept nogil

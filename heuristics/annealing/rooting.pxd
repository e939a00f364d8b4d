cimport cython
from biconpart.heuristics.annealing.assignment cimport Assignment
from biconpart.heuristics.annealing.prices cimport Prices
from biconpart.core.rng cimport Rng

cdef int TRIES
cdef double TO_NEIGHBOUR, TO_UNCOVERED

@cython.final
cdef class Rooting:
    cdef Assignment state
    cdef Prices prices
    cdef Rng rng
    cdef unsigned char[::1] is_candidate
    cdef int[::1] candidates
    cdef bint step_aside(self, int part, double temperature) noexcept nogil
    cdef bint move_under_conditions(self, int part, double temperature) noexcept nogil
    cdef bint jump(self, int part, double temperature) noexcept nogil

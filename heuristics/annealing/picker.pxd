cimport cython
from biconpart.heuristics.annealing.assignment cimport Assignment
from biconpart.heuristics.annealing.prices cimport Prices
from biconpart.heuristics.annealing.restart cimport LocalRestart
from biconpart.core.rng cimport Rng

cdef double FOCUS_NODES, WALK

@cython.final
cdef class Picker:
    cdef Assignment state
    cdef Prices prices
    cdef LocalRestart restart
    cdef Rng rng
    cdef int neediest
    cdef int pick(self) noexcept nogil
    cdef int near_uncovered(self) noexcept nogil
    cdef int near_overfull(self, int part) noexcept nogil
    cdef int near_underfull(self, int part) noexcept nogil
    cdef int wander(self, int node, int steps) noexcept nogil

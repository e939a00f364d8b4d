cimport cython
from biconpart.heuristics.annealing.ears cimport EarSearch
from biconpart.heuristics.annealing.assignment cimport Assignment
from biconpart.heuristics.annealing.prices cimport Prices
from biconpart.heuristics.annealing.repair cimport DonorRepair
from biconpart.core.index_set cimport IndexSet
from biconpart.core.rng cimport Rng

cdef int LARGE_PART, MOST_WORK, TOLL, REFILL_VISITS, REFILL_MOST

cdef double STEAL

@cython.final
cdef class Move:
    cdef Assignment state
    cdef Prices prices
    cdef Rng rng
    cdef EarSearch ears
    cdef DonorRepair repair
    cdef IndexSet waiting
    cdef int[::1] donors
    cdef int adjacent_part(self, int node) noexcept nogil
    cdef bint steal(self, int node) noexcept nogil
    cdef void release(self, int node) noexcept nogil
    cdef void take_ear(self, int part) noexcept nogil
    cdef void refill(self) noexcept nogil
    cdef void rejoin(self, int node, int visits) noexcept nogil

cimport cython
from biconpart.heuristics.annealing.move cimport Move
from biconpart.heuristics.annealing.assignment cimport Assignment
from biconpart.heuristics.annealing.prices cimport Prices
from biconpart.heuristics.annealing.record cimport Record
from biconpart.heuristics.annealing.picker cimport Picker
from biconpart.heuristics.annealing.rooting cimport Rooting
from biconpart.core.rng cimport Rng

@cython.final
cdef class Annealer:
    cdef Assignment state
    cdef Prices prices
    cdef Move move
    cdef Record record
    cdef Picker picker
    cdef Rooting rooting
    cdef Rng rng
    cdef double temperature
    cdef long long next_decay
    cdef readonly long long moves
    cpdef advance(self, double progress, long long moves, long long work, long long target)
    cdef void step(self) noexcept nogil
    cdef bint accepts(self, double gain) noexcept nogil
    cdef bint wants_to_release(self, int node) noexcept nogil

cimport cython
from biconpart.heuristics.annealing.assignment cimport Assignment
from biconpart.heuristics.annealing.prices cimport Prices
from biconpart.core.index_set cimport IndexSet
from biconpart.core.rng cimport Rng

cdef int MOST_PARTS

@cython.final
cdef class LocalRestart:
    cdef Assignment state
    cdef Prices prices
    cdef Rng rng
    cdef IndexSet reached, parts
    cdef double[::1] picks
    cdef double threshold
    cdef void blame(self, int part) noexcept nogil
    cdef void clear_around(self, int part) noexcept nogil
    cdef void clear(self, int part) noexcept nogil

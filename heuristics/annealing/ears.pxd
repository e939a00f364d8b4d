cimport cython
from biconpart.heuristics.annealing.assignment cimport Assignment
from biconpart.core.rng cimport Rng

cdef int EXPANDED

@cython.final
cdef class EarSearch:
    cdef Assignment state
    cdef Rng rng
    cdef int[::1] path, parent, queue, wait
    cdef long long[::1] seen, carried
    cdef long long search, weight
    cdef int length, ring
    cdef bint closed_ears, is_exhaustive, was_cut_short
    cdef bint find(self, int node, int part, long long heaviest, int toll, int visits) noexcept nogil
    cdef bint reopens(self, int node, int parent) noexcept nogil
    cdef bint closes(self, int node, int part, int anchor) noexcept nogil
    cdef bint trace(self, int node) noexcept nogil

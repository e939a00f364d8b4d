cimport cython
from biconpart.core.index_set cimport IndexSet
from biconpart.heuristics.paper.growth cimport Growth
from biconpart.core.rng cimport Rng

cdef int ATTEMPTS

@cython.final
cdef class Selection:
    cdef Growth growth
    cdef Rng rng
    cdef IndexSet chosen, frontier, crossed, short
    cdef int parts, last_met
    cdef void everything(self) noexcept nogil
    cdef bint at_random(self, int size) noexcept nogil
    cdef bint by_neighbours(self, int size) noexcept nogil
    cdef bint gather(self, int first, int size) noexcept nogil
    cdef void look_around(self, int node) noexcept nogil
    cdef bint borders_free(self, int part) noexcept nogil

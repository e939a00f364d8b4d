cimport cython
from biconpart.core.index_set cimport IndexSet
from biconpart.heuristics.paper.forest cimport Forest
from biconpart.core.rng cimport Rng

@cython.final
cdef class Growth:
    cdef int[::1] start, adjacent, roots, owner, following, count, limits, planted, ear
    cdef Forest forest
    cdef IndexSet growing
    cdef Rng rng
    cdef double p0
    cdef int expansion
    cdef long long work
    cdef void empty(self, int part) noexcept nogil
    cdef void join(self, int node, int part) noexcept nogil
    cdef void begin(self, IndexSet parts) noexcept nogil
    cdef void turn(self) noexcept nogil
    cdef void uproot(self) noexcept nogil
    cdef void plant(self, int part) noexcept nogil
    cdef int add_ear(self, int part) noexcept nogil
    cdef int close_ear(self, int part, int one, int other) noexcept nogil

cimport cython
from biconpart.core.rng cimport Rng
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.forest cimport Forest

cdef int CHOICES

@cython.final
cdef class FirstCycleSearch:
    cdef Draft draft
    cdef Rng rng
    cdef Forest out, back
    cdef int[::1] visited
    cdef void begin_part(self, int target) noexcept nogil
    cdef bint attempt(self, int target, double share) noexcept nogil
    cdef int go_out(self, int target, double visits, double room) noexcept nogil
    cdef int far_node(self, int count) noexcept nogil
    cdef int go_back(self, int far, int horizon, double visits) noexcept nogil

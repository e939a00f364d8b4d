cimport cython
from biconpart.core.rng cimport Rng
from biconpart.core.shaping.cycles cimport FirstCycleSearch
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.filler cimport Filler
from biconpart.core.shaping.shapes cimport Shapes

cdef double DISCOUNT, RETURN

@cython.final
cdef class Reshaper:
    cdef Draft draft
    cdef Shapes shapes
    cdef Rng rng
    cdef FirstCycleSearch cycles
    cdef Filler filler
    cdef int[::1] shared
    cdef void reshape(self, int part, int slot, double price_share) noexcept nogil
    cdef void grow(self, int target, double price_share) noexcept nogil
    cdef int loser(self, int first, int count) noexcept nogil

cimport cython
from biconpart.core.rng cimport Rng
from biconpart.core.shaping.cycles cimport FirstCycleSearch
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.filler cimport Filler
from biconpart.core.shaping.shelf cimport Shelf

cdef double AFRESH, FOCUS, BAN, DISCOUNT, RETURN

@cython.final
cdef class Reshaper:
    cdef Draft draft
    cdef Shelf shelf
    cdef Rng rng
    cdef FirstCycleSearch cycles
    cdef Filler filler
    cdef int[::1] shared
    cdef void reshape(self, int part, int slot, double thrift) noexcept nogil
    cdef void grow(self, int target, double thrift) noexcept nogil
    cdef int loser(self, int first, int count) noexcept nogil

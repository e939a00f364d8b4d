cimport cython
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.market cimport Market

@cython.final
cdef class Shapes:
    cdef int[::1] first, count, space, nodes
    cdef long long[::1] value
    cdef long long end, margin
    cdef bint is_full(self) noexcept nogil
    cdef make_room(self)
    cdef int open(self, int slot, int count) noexcept nogil
    cdef void store(self, int slot, Draft draft) noexcept nogil
    cdef double cost(self, int slot, Market market) noexcept nogil
    cdef bint holds(self, int slot, Draft draft) noexcept nogil

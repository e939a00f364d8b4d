cimport cython
from biconpart.core.rng cimport Rng
from biconpart.core.shaping.cycles cimport FirstCycleSearch
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.filler cimport Filler
from biconpart.core.shaping.market cimport Market

cdef double RIVALRY, PASSAGE
cdef int MOST_RIVALS, DRAWS

@cython.final
cdef class Rounding:
    cdef int[::1] first, node, owner, owner_before, group
    cdef double[::1] point, claims
    cdef int free, group_size
    cdef Rng rng
    cdef Market market
    cdef Draft draft
    cdef FirstCycleSearch cycles
    cdef Filler filler
    cpdef improve(self, start, double[::1] point, long long work)
    cdef void draw_group(self) noexcept nogil
    cdef void add_rival(self, int part) noexcept nogil
    cdef bint is_in_group(self, int part) noexcept nogil
    @cython.locals(gain=cython.longlong)
    cdef void round_group(self) noexcept nogil
    cdef void copy_domain(self, int part, int[::1] source, int[::1] target) noexcept nogil
    cdef long long take_up(self, int part) noexcept nogil
    cdef void claim(self, int part, int sign) noexcept nogil
    cdef void follow_point(self, int part) noexcept nogil
    cdef long long grow(self, int part, int target, double rivalry) noexcept nogil

cimport cython
from biconpart.core.blocks cimport BlockSearch
from biconpart.core.excess.meter cimport ExcessMeter
from biconpart.core.rng cimport Rng
from biconpart.core.shaping.market cimport Market

cdef struct Parameters:
    double afresh, focus, visits, reach, length_bonus, cycle_noise
    double ear_noise, foresight, patience, deepest_loss

cdef double UNIT, DEAREST, HOP
cdef int JITTER, SITES

@cython.final
cdef class Draft:
    cdef int[::1] start, adjacent, roots, inside, members, candidates
    cdef unsigned char[::1] is_candidate
    cdef long long[::1] weights, values, limits, familiar
    cdef float[::1] jitter
    cdef Parameters parameters
    cdef Market market
    cdef Rng rng
    cdef BlockSearch blocks
    cdef ExcessMeter meter
    cdef bint closed_ears, roots_move, tests_parts
    cdef int root, count, bare, banned, offset
    cdef long long limit, room, value, edition, work
    cdef double discount, noise
    cdef void begin(self, int part) noexcept nogil
    cdef void add(self, int node) noexcept nogil
    cdef void add_path(self, const int* parent, int node) noexcept nogil
    cdef void truncate(self, int count) noexcept nogil
    cdef void cut_back(self) noexcept nogil
    cdef double excess(self, double most) noexcept nogil
    cdef void keep_if_passing(self) noexcept nogil
    cdef bint move_root(self) noexcept nogil
    cdef void take_root(self) noexcept nogil
    cdef void vary(self, double most_noise) noexcept nogil
    cdef int toll(self, int node) noexcept nogil

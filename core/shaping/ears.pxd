cimport cython
from biconpart.core.shaping.buckets cimport Buckets
from biconpart.core.shaping.draft cimport Draft

cdef double GRAIN
cdef int FARTHEST

@cython.final
cdef class Ears:
    cdef Draft draft
    cdef Buckets waiting, ranked
    cdef long long[::1] seen, scanned, weight
    cdef int[::1] parent, anchor, distance, entry, wave, tails, heads, ones, others
    cdef long long search, tolls, load
    cdef int wave_size, steps, closings
    cdef void clear(self) noexcept nogil
    cdef void plant(self, int first) noexcept nogil
    cdef inline void label(self, int node, int parent, int entry, int toll, long long weight) noexcept nogil
    cdef inline int horizon(self) noexcept nogil
    cdef double explore(self, double visits) noexcept nogil
    @cython.locals(steps=int, closings=int, is_cheaper=int, joins_trees=int, is_an_ear=int)
    cdef void scan_wave(self) noexcept nogil
    cdef void rank_closings(self) noexcept nogil
    @cython.locals(is_no_cheaper=int, is_near=int)
    cdef void take_steps(self, int horizon) noexcept nogil
    cdef inline int key(self, long long tolls, long long load) noexcept nogil
    cdef void take_best(self) noexcept nogil
    cdef int trace(self, int node) noexcept nogil

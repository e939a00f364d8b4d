cimport cython
from biconpart.core.index_set cimport IndexSet

cdef double LEAST_GAP

@cython.final
cdef class Part:
    cdef int[::1] start, adjacent, path, parent, queue, fallen, stack
    cdef long long[::1] weights, seen, loose
    cdef double[::1] value, rank, settled_rank
    cdef unsigned char[::1] inside
    cdef IndexSet members, moved
    cdef long long search, round, load, settled_load
    cdef double profit, settled_profit
    cdef int root, last, settled_last, count, top, fallen_count, length
    cdef void begin(self, int root) noexcept nogil
    cdef void put(self, int node, double rank) noexcept nogil
    cdef void adopt(self, int count) noexcept nogil
    cdef inline void flip(self, int node, int inside) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void roll_back(self) noexcept nogil
    cdef int touches(self, int node, int apart_from) noexcept nogil
    cdef void trace(self, int node) noexcept nogil
    cdef void add_path(self, int head, int tail) noexcept nogil
    cdef void spread_ranks(self) noexcept nogil
    cdef int lower_neighbours(self, int node) noexcept nogil
    cdef bint remove(self, int node, int most) noexcept nogil
    cdef void take_out(self, int node) noexcept nogil
    cdef bint is_held(self, int node) noexcept nogil
    cdef void regrow(self) noexcept nogil
    cdef bint add_loose_ear(self, int first) noexcept nogil

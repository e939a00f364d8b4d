cimport cython
from biconpart.core.excess.gauge cimport Gauge
from biconpart.core.index_set cimport IndexSet

cdef int ANYONE, NO_BUS
cdef double IN_FULL

@cython.final
cdef class ExcessMeter:
    cdef int[::1] first_bus, next_bus, pins, members, site_start
    cdef long long[::1] last_pass
    cdef unsigned char[::1] is_candidate
    cdef bint roots_move
    cdef readonly int site
    cdef unsigned long long[::1] node_keys, cached_keys
    cdef double[::1] cached
    cdef IndexSet buses
    cdef Gauge gauge
    cdef object caller
    cdef unsigned long long key, mask
    cdef long long work
    cdef double unit
    cdef int count
    cdef inline bint may_hold(self, int root, int node) noexcept nogil
    cdef void begin(self, int root) noexcept nogil
    cdef void add(self, int node) noexcept nogil
    cdef double excess(self, double most) noexcept nogil
    cdef double measure(self, double most) noexcept nogil
    cdef double at_the_best_site(self) noexcept nogil
    cdef void list_buses(self) noexcept nogil
    cpdef double excess_of(self, int[::1] members)
    cdef judge(self, int[::1] nodes, int[::1] first, unsigned char[::1] verdicts)
    cdef bint passes(self, int[::1] nodes, int first, int end) noexcept nogil
    cdef void take(self, int[::1] nodes, int first, int end) noexcept nogil

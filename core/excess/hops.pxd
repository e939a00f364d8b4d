cimport cython
from biconpart.core.excess.gauge cimport Gauge
from biconpart.core.index_set cimport IndexSet

cdef class HopCount(Gauge):
    cdef int[::1] start, adjacent, tails, hops, depths
    cdef IndexSet reached
    cdef int most
    cdef double unit
    @cython.locals(excess=cython.longlong)
    cdef double at_site(self, int site) noexcept nogil
    cpdef within_the_limit(self, int root, int[::1] is_open)
    cdef void begin(self, int root, int depth) noexcept nogil
    @cython.final
    cdef inline int step(self, int bus, int other) noexcept nogil

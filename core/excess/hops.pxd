cimport cython
from biconpart.core.index_set cimport IndexSet

@cython.final
cdef class HopCount:
    cdef int[::1] start, adjacent, tails, hops
    cdef IndexSet reached
    cdef int most
    cdef readonly long long work
    @cython.locals(excess=cython.longlong)
    cdef long long excess(self, IndexSet buses, int depth) noexcept nogil
    cpdef within_the_limit(self, int root, int[::1] is_open)
    cdef void begin(self, int root, int depth) noexcept nogil
    cdef inline int step(self, int bus, int other) noexcept nogil

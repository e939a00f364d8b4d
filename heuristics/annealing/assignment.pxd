cimport cython
from biconpart.core.excess.meter cimport ExcessMeter
from biconpart.core.index_set cimport IndexSet

cdef double MOST_FAILURE

@cython.final
cdef class Assignment:
    cdef readonly int[::1] start, adjacent, roots, owner, settled, count, following, preceding, cursor, is_root
    cdef readonly long long[::1] weights, values, limits, load, settled_load
    cdef readonly long long covered, excess, work
    cdef unsigned char[::1] is_wanted
    cdef readonly double rate
    cdef readonly object rule
    cdef IndexSet moved, touched, uncovered, overfull, underfull, changed
    cdef ExcessMeter meter
    cdef bint tests_parts
    cdef double[::1] failure
    cpdef adopt(self, int[::1] owner)
    cdef void assign(self, int node, int part) noexcept nogil
    cdef void reroot(self, int part, int node) noexcept nogil
    cdef void roll_back(self) noexcept nogil
    cdef inline bint may_hold(self, int part, int node) noexcept nogil
    cdef double measure(self, int part, double most) noexcept nogil
    cdef void commit_failures(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void relink(self, int node, int old, int part) noexcept nogil
    cdef int next_member(self, int part) noexcept nogil

cimport cython
from biconpart.core.index_set cimport IndexSet

@cython.final
cdef class Assignment:
    cdef readonly int[::1] start, adjacent, roots, owner, settled, count, following, preceding, cursor, is_root
    cdef readonly long long[::1] weights, values, limits, load, settled_load
    cdef readonly long long covered, excess, work
    cdef unsigned char[::1] is_wanted
    cdef readonly double rate
    cdef readonly object rule
    cdef IndexSet moved, touched, uncovered, overfull, underfull, changed
    cpdef adopt(self, int[::1] owner)
    cdef void assign(self, int node, int part) noexcept nogil
    cdef void reroot(self, int part, int node) noexcept nogil
    cdef void roll_back(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void relink(self, int node, int old, int part) noexcept nogil
    cdef int next_member(self, int part) noexcept nogil

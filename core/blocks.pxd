cimport cython

@cython.final
cdef class BlockSearch:
    cdef int[::1] start, adjacent, label, path, cursor, stack, members
    cdef long long[::1] weights, discovery, low, kept
    cdef long long clock, search, work
    cdef int size
    cdef bint closed_ears
    cdef int through(self, int root) noexcept nogil
    cdef void up_to_bridges(self, int root) noexcept nogil
    cdef void up_to_cut_vertices(self, int root) noexcept nogil
    cdef int descend(self, int root, int child) noexcept nogil
    cdef bint holds(self, int node) noexcept nogil

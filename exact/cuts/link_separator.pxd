cimport cython
from biconpart.exact.cuts.pool cimport RowPool
from biconpart.exact.cuts.vertex_cut cimport VertexCut

cdef double LEAST_VIOLATION

@cython.final
cdef class LinkSeparator:
    cdef int[:, ::1] ends
    cdef int[::1] paths
    cdef int size
    cdef RowPool rows
    cdef VertexCut cut
    cpdef root_cuts(self, double[::1] point, int first, int most)
    cdef void join_to_root(self, double[::1] point, int node) noexcept nogil
    cdef int emptier_end(self, double[::1] point, int link) noexcept nogil
    cdef void write_row(self, double[::1] point, int node) noexcept nogil

cimport cython
from biconpart.exact.cuts.pool cimport RowPool
from biconpart.exact.cuts.vertex_cut cimport VertexCut

cdef double LEAST_VIOLATION

@cython.final
cdef class RoomCuts:
    cdef RowPool rows
    cdef VertexCut cut
    cdef double[::1] weights, way, demand
    cdef int size
    cpdef separate(self, double[::1] point, int most)
    cdef int nested_cuts(self, double[::1] point, int most, int lost) noexcept nogil
    cdef double passes(self, int node, int lost) noexcept nogil
    cdef bint add_cut(self, double[::1] point, int lost) noexcept nogil
    cdef double factor(self, int node, int lost) noexcept nogil

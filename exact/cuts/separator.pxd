cimport cython
from biconpart.core.heap cimport Heap
from biconpart.exact.cuts.pool cimport RowPool
from biconpart.exact.cuts.vertex_cut cimport VertexCut

cdef double LEAST_VIOLATION

@cython.final
cdef class Separator:
    cdef int[::1] start, adjacent, crossings
    cdef long long[::1] weights, from_root, rank
    cdef unsigned char[::1] beside_root
    cdef long long limit
    cdef int size
    cdef bint closed_ears
    cdef RowPool rows
    cdef VertexCut cut
    cdef Heap heap, order
    cpdef find(self, double[::1] point, int most, bint pairs)
    cdef void sweep(self, double* point, int most, bint pairs) noexcept nogil
    cdef void join_to_root(self, int node) noexcept nogil
    cdef void write_root_cut(self, int node, int needed) noexcept nogil
    cdef void join_without_root(self, int node, int partner) noexcept nogil
    cdef void write_pair_cut(self, int node, int partner) noexcept nogil
    cdef void measure_from_root(self) noexcept nogil

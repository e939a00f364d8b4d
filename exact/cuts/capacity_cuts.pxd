cimport cython
from biconpart.exact.cuts.pool cimport RowPool
from biconpart.exact.cuts.propagation cimport ResourcePropagation
from biconpart.exact.cuts.vertex_cut cimport VertexCut

cdef double LEAST_VIOLATION, MARGIN

@cython.final
cdef class CapacityCuts:
    cdef double[::1] weights, left, demand, factors
    cdef int size
    cdef long long whole_room
    cdef bint has_load
    cdef unsigned char[::1] upper
    cdef ResourcePropagation weight
    cdef RowPool rows
    cdef VertexCut cut
    cpdef void enter(self) noexcept nogil
    cpdef find(self, double[::1] point)
    cdef void separate(self, double* point) noexcept nogil
    @cython.locals(is_full=bint)
    cdef int worst_cut(self, double* point, int lost) noexcept nogil
    cdef double passes(self, int element, int lost) noexcept nogil
    @cython.locals(is_beyond=bint)
    cdef void add_cut(self, double* point, int lost) noexcept nogil
    @cython.locals(plain=int, by_load=int, uses_load=bint)
    cdef void write_row(self) noexcept nogil
    cdef bint leads_beyond(self, int element) noexcept nogil

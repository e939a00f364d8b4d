cimport cython
from biconpart.core.heap cimport Heap
from biconpart.exact.pricing.tables.choices cimport Choices

cdef double FINENESS
cdef long long FAR
cdef int RATES

@cython.final
cdef class Access:
    cdef Choices choices
    cdef Heap heap
    cdef int[::1] start, adjacent, came_from, previous, before, is_end
    cdef long long[::1] distance, way
    cdef long long[:, ::1] tolls, pairs
    cdef double[:, ::1] losses, gains
    cdef double[::1] most, owed
    cdef long long work
    @cython.locals(is_single=bint)
    cdef void limit(self, int piece, double[:, ::1] ceilings) noexcept nogil
    @cython.locals(loss=cython.double, way=cython.longlong)
    cdef void extend_subsets(self, int piece, int position, int rate) noexcept nogil
    cdef void measure_pairs(self, int piece, int rate) noexcept nogil
    cdef void lay_path(self, int node, bint is_laid) noexcept nogil
    cdef void search(self, int piece, int rate) noexcept nogil
    cdef inline void reach(self, int gate, int before, long long distance) noexcept nogil

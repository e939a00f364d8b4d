cimport cython
from biconpart.core.heap cimport Heap
from biconpart.exact.pricing.dynamic_program.subsets cimport JoinSubsets

cdef double UNITS
cdef long long FAR
cdef int RATES

@cython.final
cdef class PathBounds:
    cdef JoinSubsets subsets
    cdef Heap heap
    cdef int[::1] start, adjacent, came_from, previous, before, is_end
    cdef long long[::1] distance, cheapest
    cdef long long[:, ::1] lengths, pairs
    cdef double[:, ::1] losses, gains
    cdef double[::1] most, owed
    cdef long long work
    @cython.locals(is_single=bint)
    cdef void limit(self, int subgraph, double[:, ::1] ceilings) noexcept nogil
    @cython.locals(loss=cython.double, cheapest=cython.longlong)
    cdef void extend_subsets(self, int subgraph, int position, int rate) noexcept nogil
    cdef void measure_pairs(self, int subgraph, int rate) noexcept nogil
    cdef void lay_path(self, int node, bint is_laid) noexcept nogil
    cdef void search(self, int subgraph, int rate) noexcept nogil
    cdef inline void reach(self, int end, int before, long long distance) noexcept nogil

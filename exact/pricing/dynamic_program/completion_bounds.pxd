cimport cython
from biconpart.exact.pricing.dynamic_program.path_bounds cimport PathBounds
from biconpart.exact.pricing.dynamic_program.subsets cimport JoinSubsets

cdef double NOTHING

@cython.final
cdef class CompletionBounds:
    cdef JoinSubsets subsets
    cdef PathBounds paths
    cdef double[:, ::1] inside, outside, ceilings
    cdef unsigned char[::1] is_done, has_ceilings
    cdef double[::1] room_worth, nothing
    cdef int rates
    cdef void fill_ends(self, double[:, ::1] amounts, int subgraph, double[::1] values) noexcept nogil
    cdef long long add_path_bounds(self, int subgraph) noexcept nogil
    cdef long long update(self) noexcept nogil
    cdef void clear(self, double[:, ::1] amounts, int subgraph) noexcept nogil
    cdef void look_up(self, int subgraph) noexcept nogil
    cdef void look_down(self, int subgraph) noexcept nogil
    cdef inline void pass_down(self, long long row, long long beside) noexcept nogil

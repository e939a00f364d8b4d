cimport cython
from biconpart.core.index_set cimport IndexSet
from biconpart.core.rng cimport Rng

cdef int WIDEST, ONE, OTHER, THIRD, WHOLE
cdef double COLDEST

@cython.final
cdef class BranchDecomposition:
    cdef Rng rng
    cdef IndexSet met, near, open
    cdef readonly int[:, ::1] links, children, middle
    cdef readonly int[::1] width
    cdef int[::1] start, link_at, parent, mark
    cdef double[::1] score, effort
    cdef int size, count
    cdef readonly bint is_built
    cdef readonly long long work
    cdef bint build(self) noexcept nogil
    cdef int top(self, int subgraph) noexcept nogil
    cdef void gather(self, int node) noexcept nogil
    cdef void assess(self, int node) noexcept nogil
    cdef void note(self, int subgraph, int mark) noexcept nogil
    cdef int meet(self, int one, int other) noexcept nogil
    cdef bint join_near(self) noexcept nogil
    cdef int join(self, int one, int other) noexcept nogil
    cdef bint leads_out(self, int node, int subgraph) noexcept nogil
    cdef inline void extend_middle(self, int subgraph, int node) noexcept nogil
    cpdef improve(self, int sweeps)
    cdef void rotate(self, int subgraph, int side, int inner_side, double inverse_temperature) noexcept nogil

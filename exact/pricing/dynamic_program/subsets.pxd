cimport cython
from biconpart.exact.pricing.dynamic_program.decomposition cimport BranchDecomposition

cdef int IN_ONE, IN_OTHER, IN_WHOLE, BIT, AWAY, IN_MIDDLE, WITHIN

@cython.final
cdef class JoinSubsets:
    cdef readonly BranchDecomposition tree
    cdef int[::1] bit, joins, parent, root, counted_at
    cdef long long[::1] first
    cdef int[:, ::1] flips
    cdef int count, chosen, leaving, held, steps, most_held, most_bits
    cdef long long one, other, whole
    cdef bint closed_ears, has_root
    cdef readonly bint fits
    @cython.locals(taken=cython.int)
    cdef bint assign_bits(self) noexcept nogil
    cdef bint is_counted(self, int node, int subgraph) noexcept nogil
    cdef void begin(self, int subgraph) noexcept nogil
    cdef void add_middle(self, int subgraph, int column) noexcept nogil
    cdef bint step(self) noexcept nogil
    cdef bint ends_part(self, int subgraph, long long row) noexcept nogil

cimport cython
from biconpart.core.index_set cimport IndexSet

cdef double SINGULAR, POOR

@cython.final
cdef class Laplacian:
    cdef int[::1] first_arc, next_arc, head, is_gone, waiting, order, last, heir
    cdef double[::1] susceptance, scale, gathered, inverse_pivot, share, values
    cdef IndexSet neighbours
    cdef int given, size, arcs, entries, steps
    cdef long long work
    cdef void begin(self, int size) noexcept nogil
    cdef void join(self, int one, int other, double susceptance) noexcept nogil
    cdef void add_arcs(self, int one, int other, double susceptance) noexcept nogil
    cdef inline void add_arc(self, int tail, int head, double susceptance) noexcept nogil
    cdef enlarge(self)
    cdef bint factorise(self) noexcept nogil
    cdef void sweep(self, int highest_degree, double least_share) noexcept nogil
    cdef bint eliminate_a_pair(self) noexcept nogil
    cdef void split(self, int one, int other, double susceptance) noexcept nogil
    cdef bint gather(self, int node, int highest_degree) noexcept nogil
    cdef bint eliminate(self, int node, double least_share) noexcept nogil
    cdef void solve(self) noexcept nogil

cimport cython
from biconpart.core.excess.laplacian cimport Laplacian
from biconpart.core.index_set cimport IndexSet

cdef double SINGULAR
cdef int SUSPICION

@cython.final
cdef class Overload:
    cdef int[::1] start, all_heads, suspicion, circuits, later, tail, head
    cdef double[::1] all_susceptances, all_ratings, susceptance, flow, worst
    cdef long long[::1] loads
    cdef IndexSet buses
    cdef Laplacian laplacian
    cdef int count
    cdef bint outages
    cdef double total, singular
    cdef double excess(self, double most) noexcept nogil
    cdef void assemble(self) noexcept nogil
    cdef inline void add(self, int circuit, int tail, int head) noexcept nogil
    cdef void flow_intact(self) noexcept nogil
    cdef void try_outages(self, double most) noexcept nogil
    cdef double harmless_flow(self) noexcept nogil
    cdef void try_outage(self, int lost) noexcept nogil
    cdef inline double carried(self, int circuit) noexcept nogil
    cdef inline void note(self, int circuit, double flow) noexcept nogil

cimport cython
from biconpart.core.excess.laplacian cimport Laplacian
from biconpart.core.excess.gauge cimport Gauge

cdef double SINGULAR, UNRATED
cdef int SUSPICION

cdef class Overload(Gauge):
    cdef int[::1] start, all_heads, suspicion, circuits, later, tail, head
    cdef double[::1] all_susceptances, all_ratings, susceptance, flow, worst, site_most_load
    cdef long long[::1] loads
    cdef Laplacian laplacian
    cdef int count
    cdef bint outages
    cdef double total, singular
    cdef double excess(self, double most) noexcept nogil
    cdef double at_site(self, int site) noexcept nogil
    cdef void assemble(self) noexcept nogil
    @cython.final
    cdef inline void add(self, int circuit, int tail, int head) noexcept nogil
    cdef void flow_intact(self) noexcept nogil
    cdef void try_outages(self, double most) noexcept nogil
    cdef double harmless_flow(self) noexcept nogil
    cdef void try_outage(self, int lost) noexcept nogil
    @cython.final
    cdef inline double carried(self, int circuit) noexcept nogil
    @cython.final
    cdef inline void note(self, int circuit, double flow) noexcept nogil

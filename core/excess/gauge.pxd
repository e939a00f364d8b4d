from biconpart.core.index_set cimport IndexSet

cdef class Gauge:
    cdef IndexSet buses
    cdef public Gauge following
    cdef bint fails_already
    cdef readonly long long work
    cdef double excess(self, double most) noexcept nogil
    cdef double at_site(self, int site) noexcept nogil
    cdef double added_to(self, double excess, double most) noexcept nogil
    cdef double all_at_site(self, int site) noexcept nogil
    cdef long long collect_work(self) noexcept nogil

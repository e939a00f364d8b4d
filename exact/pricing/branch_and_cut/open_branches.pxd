cimport cython
from biconpart.exact.pricing.branch_and_cut.branch cimport Branch

@cython.final
cdef class OpenBranches:
    cdef unsigned char[:, ::1] states
    cdef double[::1] bound, change
    cdef int[::1] following, node
    cdef int before, spare
    cdef double threshold
    cdef int current(self) noexcept nogil
    cdef void fetch(self, int entry, Branch branch) noexcept nogil
    cdef void close(self) noexcept nogil
    cdef void split(self, Branch branch, double bound, int node, double value) noexcept nogil
    cdef grow(self)

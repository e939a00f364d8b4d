cimport cython
from biconpart.core.blocks cimport BlockSearch
from biconpart.exact.preprocessing.cycles cimport CycleSearch

cdef long long UNLIMITED

@cython.final
cdef class ResourcePropagation:
    cdef long long[::1] amounts, open, halves, distance
    cdef int[::1] label
    cdef long long left
    cdef bint closed_ears
    cdef int links_to_share
    cdef CycleSearch cycles
    cdef BlockSearch blocks
    @cython.locals(is_empty=bint)
    cpdef bint propagate(self, unsigned char[::1] lower, unsigned char[::1] upper, long long limit) noexcept nogil
    cdef bint may_be_shared(self, int node, unsigned char[::1] upper) noexcept nogil
    cdef void search(self) noexcept nogil
    cdef bint reaches(self, int node) noexcept nogil

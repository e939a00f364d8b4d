cimport cython
from biconpart.core.parts.part cimport Part

@cython.final
cdef class Shelf:
    cdef int[::1] first, count, space, nodes
    cdef long long[::1] load
    cdef double[::1] ranks
    cdef int end, margin
    cdef bint is_full(self) noexcept nogil
    cdef enlarge(self)
    cdef void take(self, int slot, int root, Part part) noexcept nogil
    cdef void store(self, int slot, Part part) noexcept nogil
    cdef void swap(self, int one, int other) noexcept nogil
    cdef double profit(self, int slot, Part part) noexcept nogil

cimport cython

cdef double TINY

@cython.final
cdef class VertexCut:
    cdef int[::1] first, head, twin, through, queue, came_by
    cdef double[::1] spare, unused
    cdef int size
    cpdef object below(self, int source, int sink, double[::1] capacity, double needed)
    cdef bint reach(self, int source, int sink) noexcept nogil

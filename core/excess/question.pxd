cimport cython
from biconpart.core.excess.gauge cimport Gauge

cdef int CALL, NODE

cdef class Asking(Gauge):
    cdef object question, array
    cdef int[::1] start, members, nodes
    cdef long long[::1] limits, loads
    cdef double[::1] last
    cdef double unit
    @cython.locals(load=cython.longlong, count=cython.int)
    cdef double excess(self, double most) noexcept nogil
    cdef double answer(self, int root, int count) noexcept

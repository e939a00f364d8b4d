cimport cython
from biconpart.core.excess.gauge cimport Gauge

cdef int BITS

cdef class QuotaSum(Gauge):
    cdef long long[:, ::1] digits
    cdef long long[::1] too_much
    cdef double scale
    @cython.locals(over=cython.longlong)
    cdef double excess(self, double most) noexcept nogil

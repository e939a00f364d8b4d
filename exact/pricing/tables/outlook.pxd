cimport cython
from biconpart.exact.pricing.tables.access cimport Access
from biconpart.exact.pricing.tables.choices cimport Choices

cdef double NOTHING

@cython.final
cdef class Outlook:
    cdef Choices choices
    cdef Access access
    cdef double[:, ::1] inside, outside, ceilings
    cdef unsigned char[::1] is_done, has_ceilings
    cdef double[::1] allowances, nothing
    cdef int rates
    cdef void fill_ends(self, double[:, ::1] amounts, int piece, double[::1] values) noexcept nogil
    cdef long long charge_access(self, int piece) noexcept nogil
    cdef long long update(self) noexcept nogil
    cdef void clear(self, double[:, ::1] amounts, int piece) noexcept nogil
    cdef void look_up(self, int piece) noexcept nogil
    cdef void look_down(self, int piece) noexcept nogil
    cdef inline void pass_down(self, long long row, long long beside) noexcept nogil

cimport cython
from biconpart.exact.cuts.pool cimport RowPool
from biconpart.exact.pricing.lp.basis cimport Basis

cdef double TINY

@cython.final
cdef class Tableau:
    cdef RowPool rows
    cdef Basis basis
    cdef int[::1] active, slot, column_first, column_row
    cdef double[::1] column_factor, change
    cdef int size
    cdef long long work
    cdef void take_corner(self) noexcept nogil
    cdef void factor(self) noexcept nogil
    cdef void index_columns(self) noexcept nogil
    cdef void express(self, int index) noexcept nogil
    cdef void begin_move(self) noexcept nogil
    cdef void nudge(self, int slot, double amount) noexcept nogil
    cdef void finish_move(self) noexcept nogil
    cdef void spread(self) noexcept nogil

cimport cython
from biconpart.core.index_set cimport IndexSet
from biconpart.exact.cuts.pool cimport RowPool

cdef int MOST_UPDATES
cdef double THRESHOLD, SINGULAR, CANCELLED

@cython.final
cdef class Basis:
    cdef RowPool rows
    cdef IndexSet filled
    cdef double[:, ::1] table, update
    cdef int[:, ::1] in_row, in_column
    cdef int[::1] row_length, column_length, row_count, column_count, pivot_row, pivot_column, first, index, update_slot
    cdef double[::1] pivot, entry, by_slot, by_variable
    cdef int size, updates
    cdef bint factor(self, int[::1] active) noexcept nogil
    cdef inline void add(self, int row, int column, double amount) noexcept nogil
    @cython.locals(other=cython.int, column=cython.int, below=cython.int)
    cdef int eliminate(self, int step, int row) noexcept nogil
    cdef void replace(self, int slot, double[::1] multiples) noexcept nogil
    cdef bint is_stale(self) noexcept nogil
    @cython.locals(total=cython.double)
    cdef void column(self) noexcept nogil
    cdef void substitute(self) noexcept nogil
    cdef void solve(self) noexcept nogil
    cdef void express(self) noexcept nogil

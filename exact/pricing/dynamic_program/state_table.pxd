cimport cython
from biconpart.exact.pricing.dynamic_program.block_forest cimport BlockForest

@cython.final
cdef class StateTable:
    cdef int[::1] head, following, tag, first, index
    cdef long long[::1] blocks
    cdef double[:, ::1] amounts
    cdef int count, newest, most_blocks
    cdef unsigned long long mixer
    cdef int number(self, BlockForest forest, long long row) noexcept nogil
    @cython.locals(key=cython.ulonglong, place=cython.int)
    cdef int place(self, int state) noexcept nogil
    cdef inline bint are_equal(self, int one, int other) noexcept nogil
    cdef inline bint is_full(self) noexcept nogil
    cdef grow(self)

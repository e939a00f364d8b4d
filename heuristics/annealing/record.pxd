cimport cython
from biconpart.heuristics.annealing.move cimport Move
from biconpart.heuristics.annealing.assignment cimport Assignment
from biconpart.core.index_set cimport IndexSet

cdef int TRIES, MOST_WORK

@cython.final
cdef class Record:
    cdef Assignment state
    cdef Move move
    cdef IndexSet trimmed
    cdef int[::1] owner, before
    cdef long long value, next_trim
    cdef void update(self) noexcept nogil
    cdef bint is_promising(self) noexcept nogil
    cdef void save(self) noexcept nogil
    cdef void save_trimmed(self) noexcept nogil
    cdef void trim(self, int part) noexcept nogil

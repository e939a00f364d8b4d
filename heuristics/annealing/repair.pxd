cimport cython
from biconpart.heuristics.annealing.assignment cimport Assignment
from biconpart.core.index_set cimport IndexSet
from biconpart.core.blocks cimport BlockSearch

cdef int CORE_LIMIT

@cython.final
cdef class DonorRepair:
    cdef Assignment state
    cdef BlockSearch blocks
    cdef IndexSet dropped
    cdef int[::1] rim, core
    cdef long long[::1] on_rim, hits
    cdef long long round
    cdef int rim_size
    cdef void begin(self) noexcept nogil
    cdef void note_loss(self, int node, int part) noexcept nogil
    cdef void shrink(self, int part) noexcept nogil
    cdef bint rim_holds_together(self, int part) noexcept nogil
    cdef void drop(self, int node, int part) noexcept nogil

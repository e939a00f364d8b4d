cimport cython
from biconpart.exact.cuts.pool cimport RowPool
from biconpart.exact.pricing.frontier cimport Frontier
from biconpart.exact.pricing.relaxation cimport Relaxation
from biconpart.exact.pricing.stock cimport Stock

cdef double FIRST_PROGRESS, LATER_PROGRESS
cdef long long OVERTIME

@cython.final
cdef class BranchAndCut:
    cdef object contest
    cdef Stock stock
    cdef readonly RowPool pool
    cdef Frontier frontier
    cdef readonly Relaxation relaxation
    cdef double[::1] profit, shares
    cdef readonly double[::1] usage
    cdef int[::1] image
    cdef double[:, ::1] drops, tries
    cdef int size, model_rows
    cdef double slack, ceiling, scale
    cdef double cutoff(self) noexcept nogil
    cdef sweep(self, long long pause)
    @cython.locals(is_solved=bint)
    cdef void open_box(self, int entry, long long pause) noexcept nogil
    cdef void follow(self, double[::1] point) noexcept nogil
    cdef void branch(self, double bound) noexcept nogil
    @cython.locals(is_open=bint)
    cdef void fix_by_reduced_profits(self) noexcept nogil
    cdef int branching_node(self) noexcept nogil
    cdef double expected(self, int side, int node) noexcept nogil
    cdef void learn(self, int node, double change, double drop) noexcept nogil

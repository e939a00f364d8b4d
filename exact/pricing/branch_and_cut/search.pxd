cimport cython
from biconpart.exact.cuts.pool cimport RowPool
from biconpart.exact.pricing.branch_and_cut.open_branches cimport OpenBranches
from biconpart.exact.pricing.branch_and_cut.relaxation cimport Relaxation
from biconpart.exact.pricing.column_pool cimport ColumnPool
from biconpart.exact.pricing.heuristic.local_search cimport LocalSearch

cdef double FIRST_PROGRESS, LATER_PROGRESS
cdef long long OVERTIME

@cython.final
cdef class BranchAndCut:
    cdef object reduced_graph
    cdef ColumnPool pool
    cdef LocalSearch local_search
    cdef readonly RowPool rows
    cdef OpenBranches tree
    cdef readonly Relaxation relaxation
    cdef double[::1] profit, shares
    cdef readonly double[::1] usage
    cdef int[::1] image
    cdef double[:, ::1] losses, observations
    cdef int size, model_rows
    cdef double aspiration, slack, knapsack_value, cost_scale
    cdef double cutoff(self) noexcept nogil
    cdef sweep(self, long long pause)
    @cython.locals(is_solved=bint)
    cdef void process(self, int entry, long long pause) noexcept nogil
    cdef void follow(self, double[::1] point) noexcept nogil
    cdef void branch(self, double bound) noexcept nogil
    @cython.locals(is_open=bint)
    cdef void fix_by_reduced_costs(self) noexcept nogil
    cdef int branching_node(self) noexcept nogil
    cdef double expected(self, int side, int node) noexcept nogil
    cdef void observe(self, int node, double change, double loss) noexcept nogil

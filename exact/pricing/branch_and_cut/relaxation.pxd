cimport cython
from biconpart.exact.cuts.pool cimport RowPool
from biconpart.exact.cuts.separator cimport Separator
from biconpart.exact.pricing.branch_and_cut.branch cimport Branch
from biconpart.exact.cuts.capacity_cuts cimport CapacityCuts
from biconpart.exact.pricing.lp.simplex cimport DualSimplex

cdef int DEEPEST, PIVOTS, OLDEST_IDLE_ROW, MOST_TAKEN, ROOT_CUTS, PAIR_CUTS, MOST_BAD_PIVOTS
cdef double LEAST_VIOLATION

@cython.final
cdef class Relaxation:
    cdef RowPool pool, found
    cdef Branch branch
    cdef readonly DualSimplex program
    cdef Separator separator
    cdef CapacityCuts capacity_cuts
    cdef unsigned char[:, ::1] scopes
    cdef int size, depth
    cdef long long own_work
    cpdef long long work(self) noexcept nogil
    cdef bint enter(self, long long budget) noexcept nogil
    cdef bint is_within(self, int scope) noexcept nogil
    @cython.locals(is_solved=bint)
    cdef bint tighten(self, double cutoff, double least_progress, long long pause) noexcept nogil
    cdef bint is_whole(self) noexcept nogil
    cdef int take_from_pool(self) noexcept nogil
    cdef bint separate(self) noexcept nogil

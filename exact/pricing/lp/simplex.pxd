cimport cython
from biconpart.exact.cuts.pool cimport RowPool
from biconpart.exact.pricing.lp.basis cimport Basis
from biconpart.exact.pricing.lp.ratio_test cimport RatioTest
from biconpart.exact.pricing.lp.tableau cimport Tableau

cdef double FEASIBLE, FADING
cdef int RETIRED, LONG_ROW

@cython.final
cdef class DualSimplex:
    cdef readonly RowPool rows
    cdef Tableau tableau
    cdef Basis basis
    cdef RatioTest test
    cdef readonly double[::1] point, lower, upper, profit
    cdef double[::1] dual, gain, weight, perturbed, reduced
    cdef int[::1] age, scope
    cdef int size, ray_index, bad_pivots
    cdef bint indexed, is_stale
    cdef readonly long long pivots
    cdef double value, ray
    cpdef bint add_row(self, RowPool source, int row, int scope) noexcept nogil
    cdef void retire(self, int scope) noexcept nogil
    cdef void forget(self, int most_idle) noexcept nogil
    cpdef bint solve(self, double cutoff, int pivots) noexcept nogil
    @cython.locals(is_high=bint)
    cdef void settle(self) noexcept nogil
    cdef inline bint is_high(self, int index) noexcept nogil
    cdef void move(self, double length) noexcept nogil
    cdef int most_violated(self) noexcept nogil
    cdef double norm(self, int index) noexcept nogil
    cdef void iterate(self, int leaving, double cutoff) noexcept nogil
    cdef void flip(self) noexcept nogil
    cdef void pivot(self, int leaving, int slot, double target, double step) noexcept nogil
    cpdef double bound(self) noexcept nogil

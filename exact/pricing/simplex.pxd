cimport cython
from biconpart.core.index_set cimport IndexSet
from biconpart.exact.cuts.pool cimport RowPool
from biconpart.exact.pricing.basis cimport Basis

cdef double FEASIBLE, LEAST_PIVOT, HARRIS, FADING, WATCHED
cdef int LONG_ROW

@cython.final
cdef class DualSimplex:
    cdef RowPool rows
    cdef Basis basis
    cdef IndexSet working
    cdef readonly double[::1] point, reduced
    cdef double[::1] profit, nudged, lower, upper, dual, alpha, excess, row_norm, node_norm
    cdef int[::1] active
    cdef int size, entering
    cdef readonly int solves
    cdef readonly long long pivots, work
    cdef double value, violation, ray
    cpdef start_from(self, int[::1] vertex, double[::1] lower, double[::1] upper)
    cpdef bint solve(self, double cutoff, int pivots)
    cpdef double bound(self)
    cdef void take_best_corner(self) noexcept nogil
    cdef void refresh(self) noexcept nogil
    cdef bint wake_rows(self) noexcept nogil
    cdef bint choose(self) noexcept nogil
    cdef void express(self) noexcept nogil
    cdef int leaving(self) noexcept nogil
    cdef void pivot(self, int leaving) noexcept nogil

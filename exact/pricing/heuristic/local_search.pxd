cimport cython
from biconpart.core.rng cimport Rng
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.market cimport Market
from biconpart.core.shaping.reshaping cimport Reshaper
from biconpart.exact.pricing.column_pool cimport ColumnPool

cdef int MOVES
cdef double TEMPERATURE, FROM_BEST, FROM_NEW_CYCLE, AT_FULL_PRICES, OUTSIDE_THE_LP

@cython.final
cdef class LocalSearch:
    cdef ColumnPool pool
    cdef Rng rng
    cdef Market market
    cdef Draft draft
    cdef Reshaper reshaper
    cpdef run(self, int walks)
    cdef int new_cycle(self) noexcept nogil
    cdef void complete_draft(self, double[::1] point) noexcept nogil
    cdef void walk(self, int slot, double price_share, int moves) noexcept nogil

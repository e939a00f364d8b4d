cimport cython
from biconpart.core.rng cimport Rng
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.market cimport Market
from biconpart.core.shaping.shapes cimport Shapes
from biconpart.exact.pricing.cut_prices cimport CutPrices

cdef int ROOT_ALONE, SCRATCH, FIRST_COLUMN, EVICTION_SAMPLE
cdef double BANNED, ADMISSION, USEFUL

@cython.final
cdef class ColumnPool:
    cdef Rng rng
    cdef Market market
    cdef Draft draft
    cdef Shapes shapes
    cdef CutPrices cut_prices
    cdef double[::1] price, node_profit, profit
    cdef long long[::1] used_at, key, node_key
    cdef int size, count, best, scratch
    cdef long long clock
    cdef readonly long long generated
    cpdef set_prices(self, double[::1] price, unsigned char[::1] allowed, CutPrices cut_prices)
    cdef double paid_for_cuts(self, int slot) noexcept nogil
    cdef bint is_banned(self, int slot) noexcept nogil
    cpdef add(self, int[::1] nodes)
    cdef void offer_point(self, double[::1] point) noexcept nogil
    cdef double offer_draft(self) noexcept nogil
    @cython.locals(key=cython.longlong)
    cdef double keep(self, double margin) noexcept nogil
    cdef int spare_slot(self) noexcept nogil
    cdef int random_slot(self) noexcept nogil
    cdef double merit(self, int slot) noexcept nogil
    cdef void store(self, int slot) noexcept nogil

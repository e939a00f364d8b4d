cimport cython
from biconpart.core.rng cimport Rng
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.market cimport Market
from biconpart.core.shaping.reshaping cimport Reshaper
from biconpart.core.shaping.shelf cimport Shelf
from biconpart.exact.pricing.charges cimport Charges

cdef int BARE, WALKER, FIRST_KEPT, STRIDE
cdef double BANNED, NEARLY, TEMPERATURE, FROM_BEST, AFRESH, SOBER, STRAYING

@cython.final
cdef class Stock:
    cdef Rng rng
    cdef Market market
    cdef Draft draft
    cdef Shelf shelf
    cdef Charges charges
    cdef Reshaper reshaper
    cdef double[::1] price, gain, profit
    cdef long long[::1] useful_at, key, node_key
    cdef int size, count, best
    cdef long long clock
    cpdef set_prices(self, double[::1] price, unsigned char[::1] allowed, Charges charges)
    cdef double charge(self, int slot) noexcept nogil
    cpdef add(self, int[::1] nodes)
    cpdef search(self, int walks)
    cdef void follow(self, double[::1] point) noexcept nogil
    cdef int venture(self) noexcept nogil
    cdef void walk(self, int slot, double thrift, int moves) noexcept nogil
    @cython.locals(key=cython.longlong)
    cdef double keep(self, double margin) noexcept nogil
    cdef int spare_slot(self) noexcept nogil
    cdef double merit(self, int slot) noexcept nogil
    cdef void put(self, int slot) noexcept nogil

cimport cython
from biconpart.core.rng cimport Rng
from biconpart.core.shaping.draft cimport Draft
from biconpart.core.shaping.market cimport Market
from biconpart.core.shaping.reshaping cimport Reshaper
from biconpart.core.shaping.shapes cimport Shapes

cdef int BARE, FIRST_KEPT

@cython.final
cdef class Bidder:
    cdef Draft draft
    cdef Market market
    cdef Rng rng
    cdef Shapes shapes
    cdef Reshaper reshaper
    cdef int[::1] held, largest
    cdef double[::1] priority, profit
    cdef int memory, depth, part, base
    cdef double temperature
    cdef int kept_slot(self, int part, int number) noexcept nogil
    cdef adopt(self, int part, int slot)
    cdef void withdraw(self, int part) noexcept nogil
    cdef bint is_at_peace(self) noexcept nogil
    cdef void claim(self, int part, int change) noexcept nogil
    @cython.locals(accepted=bint)
    cdef void move(self) noexcept nogil
    cdef int remember(self, double profit, bint surely) noexcept nogil

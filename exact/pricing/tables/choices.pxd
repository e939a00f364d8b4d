cimport cython
from biconpart.exact.pricing.tables.decomposition cimport Decomposition

cdef int SEATS, AWAY, ON_RIM, WITHIN

@cython.final
cdef class Choices:
    cdef readonly Decomposition tree
    cdef int[::1] bit, joins, above, root, counted_at
    cdef long long[::1] first
    cdef int[:, ::1] flips
    cdef int count, chosen, leaving, held, steps, most_held
    cdef long long one, other, whole
    cdef bint closed_ears, has_root
    cdef readonly bint fits
    @cython.locals(taken=cython.int)
    cdef bint seat(self) noexcept nogil
    cdef bint is_counted(self, int node, int piece) noexcept nogil
    cdef void begin(self, int piece) noexcept nogil
    cdef void add_rim(self, int piece, int column) noexcept nogil
    cdef bint step(self) noexcept nogil
    cdef bint ends_part(self, int piece, long long row) noexcept nogil

cimport cython
from biconpart.core.heap cimport Heap
from biconpart.exact.pricing.tables.choices cimport Choices
from biconpart.exact.pricing.tables.outline cimport Outline
from biconpart.exact.pricing.tables.outlook cimport Outlook
from biconpart.exact.pricing.tables.states cimport States

cdef int MOST_STATES, MOST_WAYS, DEAD, COMPLETE, PART, MEETING, FORESIGHT

@cython.final
cdef class Tables:
    cdef Choices choices
    cdef Outlook outlook
    cdef Outline outline
    cdef States states
    cdef Heap ready
    cdef int[:, ::1] held, ways
    cdef long long[::1] sizes, effort
    cdef double[::1] needed
    cdef double least
    cdef int rates, way_count, piece, state
    cdef long long large, outlook_work, updated_at
    cdef readonly long long work
    cdef readonly bint has_failed
    cdef begin_link(self, int link, double[:, ::1] amounts)
    cpdef advance(self, long long work)
    cdef void begin_piece(self, int piece) noexcept nogil
    cdef void end_piece(self, int piece) noexcept nogil
    cdef inline void begin_choice(self) noexcept nogil
    cdef inline bint set_needed(self, double* amounts) noexcept nogil
    cdef inline bint suffice(self, double* amounts) noexcept nogil
    cdef void pair(self, int one) noexcept nogil
    cdef void meet(self, int one, int other) noexcept nogil
    cdef int keep(self, int one, int other) noexcept nogil

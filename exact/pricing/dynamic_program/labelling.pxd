cimport cython
from biconpart.exact.pricing.dynamic_program.hypergraph cimport Hypergraph
from biconpart.exact.pricing.dynamic_program.cut_states cimport CutStates

cdef int STEPS_IN_AN_ARC, PROFIT, BOUND, AMOUNT, TOLERATED

@cython.final
cdef class Labelling:
    cdef Hypergraph hypergraph
    cdef CutStates cuts
    cdef long long[::1] weight
    cdef double[::1] rates
    cdef double[:, ::1] worth
    cdef unsigned long long[:, ::1] odd
    cdef int[:, ::1] source
    cdef int[::1] first
    cdef long long room, steps
    cdef double least, tolerance
    cdef object room_worth
    cdef int count, hyperarc, state, label, most_labels
    cdef int trace(self, int label, int[::1] links) noexcept nogil
    cpdef advance(self, long long work)
    cdef inline void begin_hyperarc(self) noexcept nogil
    cdef void combine(self, int one, int other_state) noexcept nogil
    cdef inline bint may_reach(self, int one, int other, double charge) noexcept nogil
    @cython.locals(paid=cython.ulonglong, odd=cython.ulonglong)
    cdef double draft(self, int one, int other) noexcept nogil
    cdef void offer(self, int new) noexcept nogil
    @cython.locals(low=cython.int, high=cython.int, middle=cython.int)
    cdef inline int beyond(self, long long weight) noexcept nogil
    cdef inline bint dominates(self, int label, int other) noexcept nogil
    cdef inline void move(self, int label, int place) noexcept nogil
    cdef grow(self)

cimport cython
from biconpart.heuristics.annealing.assignment cimport Assignment

cdef struct Parameters:
    double hot, cold, price, room_penalty, bonus_step, price_step, incentive_step, bonus_decay, incentive_decay
    double decay_defects, focus, drop, visits, refill, restart_after

cdef double EXCESS_PENALTY, PRICE_DECAY, DECAY_NODES
cdef double FIRST_STRICTNESS, LEAST_STRICTNESS, MOST_STRICTNESS, TIGHTENING, EASING

@cython.final
cdef class Prices:
    cdef Assignment state
    cdef Parameters parameters
    cdef double[::1] bonus, surcharge, incentive, strictness
    cdef double scale, value_scale, step
    cdef double worth(self, int node) noexcept nogil
    cdef double penalty(self, int part, long long load) noexcept nogil
    cdef double cost_of_adding(self, int part, long long weight) noexcept nogil
    cdef double gain(self) noexcept nogil
    cdef bint affords_failures(self, double allowance) noexcept nogil
    cdef void adapt_strictness(self, int part) noexcept nogil
    cdef double cost_of_failure(self, int part, double failure) noexcept nogil
    cdef long long decay(self) noexcept nogil

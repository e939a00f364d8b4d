cimport cython
from biconpart.heuristics.annealing.assignment cimport Assignment

cdef struct Knobs:
    double hot, cold, price, last_price, bonus_step, price_step, hunger_step, bonus_decay, hunger_decay
    double decay_defects, focus, node_share, drop, visits, kick

cdef double CROWDING, STARVING, PRICE_DECAY, DECAY_NODES

@cython.final
cdef class Prices:
    cdef Assignment state
    cdef Knobs settings
    cdef double[::1] bonus, surcharge, hunger
    cdef double scale, value_scale, base, step
    cdef double worth(self, int node) noexcept nogil
    cdef double penalty(self, int part, long long load) noexcept nogil
    cdef double cost_of_adding(self, int part, long long weight) noexcept nogil
    cdef double gain(self) noexcept nogil
    cdef long long decay(self) noexcept nogil

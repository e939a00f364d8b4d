cimport cython
from biconpart.heuristics.annealing.partition cimport Partition

cdef struct Knobs:
    double hot, cold, price, last_price, crowding, starving, bonus_step, price_step, hunger_step
    double bonus_decay, price_decay, hunger_decay, decay_defects, decay_nodes
    double focus, focus_nodes, walk, steal, toll, drop, reroute, reroute_from, visits, refill_visits, refill_most
    double kick, kick_parts, node_share

@cython.final
cdef class Prices:
    cdef Partition state
    cdef Knobs settings
    cdef double[::1] bonus, surcharge, hunger
    cdef double scale, base, step
    cdef double worth(self, int node) noexcept nogil
    cdef double penalty(self, int part, long long load) noexcept nogil
    cdef double cost_of_adding(self, int part, long long weight) noexcept nogil
    cdef double gain(self) noexcept nogil
    cdef long long decay(self) noexcept nogil

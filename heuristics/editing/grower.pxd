cimport cython
from biconpart.core.index_set cimport IndexSet
from biconpart.core.rng cimport Rng
from biconpart.heuristics.annealing.assignment cimport Assignment
from biconpart.heuristics.annealing.ears cimport EarSearch

cdef int FIRST_VISITS, DEEPENING, MOST_VISITS, WINDOW, RIVALS

cdef double SKIP, LEAST_APPEAL

@cython.final
cdef class Grower:
    cdef Assignment state
    cdef EarSearch ears
    cdef Rng rng
    cdef IndexSet growing
    cdef int[::1] back, behind, visits, chosen, drawn
    cdef const double[:, :] appeal
    cdef long long lightest
    cdef int length, first_head
    cdef bint met_bad_appeal
    cdef void enter(self, int part) noexcept nogil
    @cython.locals(has_grown=bint)
    cdef void grow(self, bint steered) noexcept nogil
    cdef bint take_next_ear(self, int part) noexcept nogil
    @cython.locals(earliest=double)
    cdef bint take_appealing_ear(self, int part) noexcept nogil
    @cython.locals(earliest=double)
    cdef int draw_arc(self, int part) noexcept nogil
    cdef double arrival(self, double rate) noexcept nogil
    cdef double appeal_of(self, int part, int node) noexcept nogil
    cdef bint search(self, int arc, int part) noexcept nogil
    cdef void choose_last_ear(self) noexcept nogil
    cdef void join(self, int part) noexcept nogil
    cdef long long room(self, int part) noexcept nogil
    @cython.locals(back=int)
    cdef void queue_arcs(self, int node, int part) noexcept nogil
    cdef void append(self, int arc, int part) noexcept nogil
    cdef int head(self, int part) noexcept nogil
    cdef void insert(self, int arc, int part, int previous) noexcept nogil
    cdef int unlink(self, int part, int previous) noexcept nogil

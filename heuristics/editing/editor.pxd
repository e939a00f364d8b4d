cimport cython
from biconpart.core.index_set cimport IndexSet
from biconpart.core.rng cimport Rng
from biconpart.heuristics.annealing.assignment cimport Assignment
from biconpart.heuristics.annealing.move cimport Move
from biconpart.heuristics.editing.grower cimport Grower

cdef int TOLL, ALL_VISITS

@cython.final
cdef class Editor:
    cdef readonly Assignment state
    cdef Rng rng
    cdef Move move
    cdef Grower grower
    cdef IndexSet nodes, parts
    cdef int[::1] saved
    cdef int visible, last_met
    cpdef list members(self, number)
    cpdef tuple load(self, number)
    cpdef list neighbours(self, number)
    cdef void look_around(self, int node, int part) noexcept nogil
    cpdef list ears(self, number, int count, bint steal)
    @cython.locals(may_be_taken=bint)
    cdef void gather_starts(self, int part, long long room, bint steal) noexcept nogil
    cdef tuple last_ear(self)
    @cython.locals(node=int, part=int)
    cpdef list add(self, number, nodes)
    cdef list commit_losses(self)
    cdef void assign_on_trial(self, int part) noexcept nogil
    cpdef list drop(self, number)
    cpdef clear(self, number)
    cpdef grow(self, numbers, appeal)
    cpdef commit(self)
    cpdef undo(self)
    cpdef tuple memory(self)
    cpdef recall(self, memory)
    cdef int as_part(self, number) except -1

@cython.locals(place=object)
cdef int _place(str kind, number, int count) except -1

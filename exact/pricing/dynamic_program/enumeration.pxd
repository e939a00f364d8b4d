cimport cython
from biconpart.core.heap cimport Heap
from biconpart.exact.pricing.dynamic_program.subsets cimport JoinSubsets
from biconpart.exact.pricing.dynamic_program.block_forest cimport BlockForest
from biconpart.exact.pricing.dynamic_program.completion_bounds cimport CompletionBounds
from biconpart.exact.pricing.dynamic_program.state_table cimport StateTable

cdef int PART, WORK_OF_A_MERGE, UPDATE_SHARE

@cython.final
cdef class StateEnumeration:
    cdef JoinSubsets subsets
    cdef CompletionBounds completion
    cdef BlockForest forest
    cdef StateTable states
    cdef Heap ready
    cdef int[:, ::1] held, hyperarcs
    cdef long long[::1] sizes, effort
    cdef double[::1] needed
    cdef double target
    cdef int rates, hyperarc_count, subgraph, state, most_states, most_hyperarcs
    cdef long long path_bounds_from, completion_work, updated_at
    cdef readonly long long work
    cdef readonly bint has_failed
    cdef begin_link(self, int link, double[:, ::1] amounts)
    cpdef advance(self, long long work)
    cdef void begin_join(self, int subgraph) noexcept nogil
    cdef void end_subgraph(self, int subgraph) noexcept nogil
    cdef inline void begin_subset(self) noexcept nogil
    cdef inline bint set_needed(self, double* amounts) noexcept nogil
    cdef inline bint suffice(self, double* amounts) noexcept nogil
    cdef void merge_with_all(self, int one) noexcept nogil
    @cython.locals(is_full=bint)
    cdef void merge(self, int one, int other) noexcept nogil
    cdef int keep(self, int one, int other) noexcept nogil

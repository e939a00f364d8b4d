cimport cython
from biconpart.core.heap cimport Heap

@cython.final
cdef class CycleSearch:
    cdef int[::1] start, adjacent, barred, ball, parent, first_child, sibling, piece, stack
    cdef long long[::1] weights, distance, detour, reached
    cdef long long search
    cdef readonly long long work
    cdef int size
    cdef Heap heap
    cpdef tuple within(self, int root, long long limit, long long work_limit)
    cdef void grow_ball(self, int root, long long limit) noexcept nogil
    cdef void find_detours(self, int root, long long work_limit) noexcept nogil
    cdef int split_off(self, int top, int name) noexcept nogil
    cdef void relax(self, int tail, int head, long long base) noexcept nogil

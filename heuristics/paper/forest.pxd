cimport cython

cdef struct Entry:
    int node, part, same_node, parent, child, sibling, anchor, distance, queued_next
    bint pending, queued

@cython.final
cdef class Forest:
    cdef Entry[::1] entries
    cdef int[::1] at_node, head, tail, stack
    cdef int size, capacity, far
    cdef void clear(self) noexcept nogil
    cdef int entry(self, int node, int part) noexcept nogil
    cdef void enqueue(self, int entry) noexcept nogil
    cdef void dequeue(self, int part) noexcept nogil
    cdef void attach(self, int entry, int parent) noexcept nogil
    cdef void rehang(self, int top) noexcept nogil
    cdef void cut(self, int top) noexcept nogil

cdef int _join(int[::1] start, int[::1] adjacent, int[::1] leader, int[::1] has_root) noexcept nogil
cdef int _find(int[::1] leader, int node) noexcept nogil

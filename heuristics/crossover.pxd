cimport cython

@cython.locals(gains='long long[::1]', capacities='long long[::1]', tails='int[::1]', heads='int[::1]', unlimited='long long')
cdef _arcs(int parts, const long long[::1] values, const int[::1] old, const int[::1] new)
@cython.locals(owner='int[::1]')
cdef _mixed(const int[::1] old, const int[::1] new, const int[::1] stays)

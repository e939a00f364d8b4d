cimport cython
from biconpart.core.index_set cimport IndexSet

@cython.final
cdef class Neighbourhood:
    cdef int[::1] start, adjacent
    cdef long long[::1] weights, limits
    cdef IndexSet reached, parts
    cpdef object around(self, int[::1] owner, int[::1] roots)
    cpdef object nearest_parts(self, int[::1] owner, int[::1] centres, int wanted)

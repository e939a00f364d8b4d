cimport cython
from biconpart.core.heap cimport Heap

cdef int _label_components(int[::1] start, int[::1] adjacent, int[::1] label, int[::1] queue)

@cython.locals(heap=Heap)
cdef _walk_out(
    int[::1] start, int[::1] adjacent, long long[::1] weights, long long[::1] shortfall, int[::1] near, int ways
)

@cython.locals(discovery='int[::1]', low='int[::1]', path='int[::1]', stack='int[::1]', cursor='int[::1]')
cdef _label_blocks(int[::1] start, int[::1] adjacent, int[::1] block, int[::1] above)

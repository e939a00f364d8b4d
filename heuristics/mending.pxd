from biconpart.core.parts.part cimport Part

cdef int TRIES

cdef _cut_down(Part part, int[::1] block, long long limit)
cdef int _least_missed(Part part, long long limit, int first) noexcept nogil

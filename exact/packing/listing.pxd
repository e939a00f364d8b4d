cimport cython

@cython.final
cdef class PartListing:
    cdef int[::1] start, adjacent, nodes, first, table, links, anchor, path, cursor, chords, border, inside
    cdef long long[::1] weights, loads
    cdef unsigned long long[::1] keys, hashes
    cdef long long limit, lightest, work_cap
    cdef int root, current, most_parts, border_size, mask
    cdef readonly int count
    cdef readonly long long work
    cdef readonly bint full
    cdef unsigned char[::1] is_spare
    cdef bint closed_ears, has_spares
    cpdef bint advance(self, long long work)
    cdef void extend(self) noexcept nogil
    cdef void follow(self, int end, long long room) noexcept nogil
    cdef void step(self, int node, int sign) noexcept nogil
    cdef void record(self, int length, long long weight) noexcept nogil
    cdef int take_spares(self, int length) noexcept nogil
    cdef bint matches(self, int part, int size) noexcept nogil
    cdef void enlarge_table(self) noexcept nogil

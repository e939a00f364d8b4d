cimport cython

@cython.final
cdef class BlockForest:
    cdef long long[::1] blocks, cut_vertices
    cdef unsigned long long[::1] ranks
    cdef long long middle, twice, thrice, node_mask
    cdef unsigned long long mixer
    cdef int count, bits, most_cut_vertices
    cdef bint closed_ears, is_biconnected, is_a_part, is_too_intricate
    @cython.locals(bridge=cython.longlong)
    cdef void set_link(self, int one, int other) noexcept nogil
    cdef void load(self, long long* blocks, int count, bint is_biconnected) noexcept nogil
    @cython.locals(block=cython.longlong, grown=cython.longlong, merged=cython.longlong)
    cdef void add(self, long long* blocks, int count, bint is_biconnected) noexcept nogil
    @cython.locals(left=cython.longlong, before=cython.longlong, once=cython.longlong, twice=cython.longlong, mask=cython.longlong)
    cdef inline long long on_cycles_with(self, long long block) noexcept nogil
    @cython.locals(once=cython.longlong, block=cython.longlong)
    cdef bint settle(self, long long chosen, long long leaving, bint has_root) noexcept nogil
    cdef inline bint is_complete(self, long long chosen) noexcept nogil
    cdef inline bint is_pair(self, long long mask) noexcept nogil
    cdef inline void drop(self, int number) noexcept nogil
    @cython.locals(cut_vertex=cython.longlong, end=cython.longlong)
    cdef long long shorten(self, long long cut_vertices) noexcept nogil
    @cython.locals(cut_vertex=cython.longlong, named=cython.longlong, rank=cython.ulonglong, mixed=cython.ulonglong)
    cdef bint name_cut_vertices(self, long long cut_vertices) noexcept nogil
    @cython.locals(block=cython.longlong)
    cdef inline void sort(self) noexcept nogil

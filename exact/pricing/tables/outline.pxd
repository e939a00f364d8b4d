cimport cython

cdef int SEATS, JOINTS, DEAD, OPEN, COMPLETE, TOO_INTRICATE
cdef long long SEATED

@cython.final
cdef class Outline:
    cdef long long[::1] blocks, joints
    cdef unsigned long long[::1] ranks
    cdef long long rim, twice, thrice
    cdef unsigned long long mixer
    cdef int count
    cdef bint closed_ears, is_sound
    cdef void set_link(self, int one, int other) noexcept nogil
    cdef void load(self, long long* blocks, int count, bint is_sound) noexcept nogil
    @cython.locals(block=cython.longlong, grown=cython.longlong, swallowed=cython.longlong)
    cdef void add(self, long long* blocks, int count, bint is_sound) noexcept nogil
    @cython.locals(left=cython.longlong, before=cython.longlong, once=cython.longlong, twice=cython.longlong, mask=cython.longlong)
    cdef inline long long on_cycles_with(self, long long block) noexcept nogil
    @cython.locals(once=cython.longlong, block=cython.longlong)
    cdef int settle(self, long long chosen, long long leaving, bint has_root) noexcept nogil
    cdef inline bint is_complete(self, long long chosen) noexcept nogil
    cdef inline bint is_pair(self, long long mask) noexcept nogil
    cdef inline void drop(self, int number) noexcept nogil
    @cython.locals(joint=cython.longlong, end=cython.longlong)
    cdef long long shorten(self, long long joints) noexcept nogil
    @cython.locals(joint=cython.longlong, named=cython.longlong, rank=cython.ulonglong, mixed=cython.ulonglong)
    cdef bint name_joints(self, long long joints) noexcept nogil
    @cython.locals(block=cython.longlong)
    cdef inline void sort(self) noexcept nogil

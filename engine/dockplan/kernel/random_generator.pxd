cimport cython


@cython.final
cdef class RandomGenerator:
    cdef unsigned long long state

    cdef unsigned long long bits(self) noexcept nogil
    cdef double uniform(self) noexcept nogil
    cdef int below(self, int limit) noexcept nogil

cimport cython


@cython.final
cdef class Price:
    cdef public double value
    cdef double lowest, highest, rise, fall

    cdef void adapt(self, bint broken) noexcept nogil

cimport cython

from dockplan.kernel.powers cimport exp


@cython.final
cdef class Price:
    cdef readonly double value
    cdef double lowest, kept

    cdef void adapt(self, bint broken, double step) noexcept nogil
    cdef bint forbids(self) noexcept nogil

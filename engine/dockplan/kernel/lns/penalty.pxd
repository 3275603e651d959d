cimport cython

from dockplan.kernel.powers cimport exp


@cython.final
cdef class Penalty:
    cdef readonly double value
    cdef double lowest, target

    cdef void adapt(self, bint is_broken, double step) noexcept nogil
    cdef bint forbids(self) noexcept nogil

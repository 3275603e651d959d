cimport cython

from dockplan.kernel.arrays cimport F2, I1, I2
from dockplan.kernel.lns.solution.tours cimport Tours


@cython.final
cdef class Neighbours:
    cdef Tours tours
    cdef int width
    cdef I2 nearest
    cdef I1 known
    cdef F2 km

    cdef void find(self, int stop) noexcept nogil

cimport cython

from dockplan.kernel.arrays cimport F2, I1, I2


@cython.final
cdef class Neighbours:
    cdef int stops, width
    cdef I2 nearest
    cdef I1 place, is_ours, known
    cdef F2 km_from, km_to, km

    cdef void find(self, int stop) noexcept nogil

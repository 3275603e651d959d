cimport cython

from dockplan.kernel.arrays cimport I1


@cython.final
cdef class Deviation:
    cdef I1 successor, old_truck, old_position, of_truck
    cdef int orders, total
    cdef bint is_counted

    cdef void recount(self, int truck) noexcept nogil
    cdef int added(self, int stop, int truck, int previous) noexcept nogil

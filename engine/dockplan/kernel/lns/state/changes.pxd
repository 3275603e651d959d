cimport cython

from dockplan.kernel.arrays cimport I1


@cython.final
cdef class Changes:
    cdef I1 after, home, turn, of_truck
    cdef int orders, total
    cdef bint is_counted

    cdef void recount(self, int truck) noexcept nogil
    cdef int added(self, int stop, int truck, int previous) noexcept nogil

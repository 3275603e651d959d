cimport cython

from dockplan.kernel.arrays cimport I1


@cython.final
cdef class Journal:
    cdef I1 after, has_truck, trucks, nodes
    cdef int orders, count, length

    cdef void note(self, int truck) noexcept nogil
    cdef bint is_still_true(self) noexcept nogil
    cdef void clear(self) noexcept nogil

cimport cython

from dockplan.kernel.arrays cimport I1


@cython.final
cdef class UndoLog:
    cdef I1 successor, has_truck, trucks, nodes
    cdef int orders, count, length

    cdef void note(self, int truck) noexcept nogil
    cdef bint differs(self) noexcept nogil
    cdef void clear(self) noexcept nogil

cimport cython

from dockplan.kernel.arrays cimport I1


@cython.final
cdef class IndexSet:
    cdef I1 items, has
    cdef int size

    cdef void add(self, int item) noexcept nogil
    cdef void clear(self) noexcept nogil

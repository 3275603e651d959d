cimport cython

from dockplan.kernel.arrays cimport F1, F2, I1, I2


@cython.final
cdef class Packer:
    cdef F2 size, room
    cdef I2 may_take
    cdef I1 holder
    cdef int goods, trucks
    cdef long long steps_left

    cdef bint _open(self, int truck, double waste) noexcept nogil
    cdef bint _fill(self, int truck, int first, double ahead, double waste) noexcept nogil

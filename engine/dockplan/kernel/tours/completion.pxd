cimport cython

from dockplan.kernel.arrays cimport F1, F2, I1, I2


@cython.final
cdef class CompletionBounds:
    cdef int dock, room
    cdef double blocked
    cdef F2 cost, best, second
    cdef I2 best_next, second_next
    cdef I1 weight
    cdef F1 order_duals

    cdef void _fill(self, int spare, int stop) noexcept nogil

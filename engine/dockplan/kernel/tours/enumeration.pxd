from dockplan.kernel.arrays cimport F1, F2, I1, U1
from dockplan.kernel.tours.labels cimport Labels


cdef class Enumeration(Labels):
    cdef F2 real_leg_cost
    cdef F1 real_cost
    cdef U1 order_key, key
    cdef I1 first_alike, next_alike

    cdef void _forbid(self, int label) noexcept nogil
    cdef bint _admit(self, int label) noexcept nogil
    cdef bint _dominates(self, int one, int other) noexcept nogil
    cdef bint _is_alike(self, int label, int other) noexcept nogil

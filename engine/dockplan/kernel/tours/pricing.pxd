from dockplan.kernel.arrays cimport F1, F2, I1, I2, U2
from dockplan.kernel.tours.labels cimport Labels


cdef int _level(double amount) noexcept nogil


cdef class Pricing(Labels):
    cdef int width
    cdef I2 neighbours, kept
    cdef I1 ng_memory, kept_count
    cdef U2 kept_signature
    cdef F2 kept_cost
    cdef F1 steps
    cdef double last_back

    cdef void _forbid(self, int label) noexcept nogil
    cdef bint _admit(self, int label) noexcept nogil
    cdef void _move(self, int stop, int origin, int target) noexcept nogil
    cdef unsigned long long _signature(self, int label) noexcept nogil
    cdef bint _dominates(self, int one, int other) noexcept nogil

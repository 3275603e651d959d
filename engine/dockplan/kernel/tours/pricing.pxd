from dockplan.kernel.arrays cimport I1, I2
from dockplan.kernel.tours.labels cimport Labels


cdef class Pricing(Labels):
    cdef int width
    cdef I2 neighbours, kept
    cdef I1 memory, kept_count

    cdef void _bar(self, int label) noexcept nogil
    cdef bint _admit(self, int label) noexcept nogil
    cdef bint _beats(self, int one, int other) noexcept nogil

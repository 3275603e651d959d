from dockplan.kernel.arrays cimport I1, U1
from dockplan.kernel.tours.labels cimport Labels


cdef class Listing(Labels):
    cdef U1 order_key, key
    cdef I1 first_alike, next_alike

    cdef void _bar(self, int label) noexcept nogil
    cdef bint _admit(self, int label) noexcept nogil
    cdef bint _is_alike(self, int label, int other) noexcept nogil

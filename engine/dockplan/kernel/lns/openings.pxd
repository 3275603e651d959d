cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.chance cimport Chance
from dockplan.kernel.lns.draft cimport Draft
from dockplan.kernel.lns.insertion cimport Inserter


@cython.final
cdef class Gaps:
    cdef Inserter side
    cdef I1 truck, previous, verdict, by_cost
    cdef F1 cost, back
    cdef readonly int size
    cdef readonly double least_cost, most_room
    cdef bint quickens

    cdef void _note(self, int order, int truck, int previous) noexcept nogil
    cdef void put(self, int order, int gap) noexcept nogil


@cython.final
cdef class Opener:
    cdef Draft draft
    cdef readonly Gaps pickups, deliveries
    cdef double clash

    cdef bint _may_do(self, Gaps gaps, Gaps other, int order, int gap) noexcept nogil
    cdef bint _held(self) noexcept nogil

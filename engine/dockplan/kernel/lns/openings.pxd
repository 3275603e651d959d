cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.lns.state.draft cimport Draft
from dockplan.kernel.lns.reinserting.insertion cimport Inserter


@cython.final
cdef class Gaps:
    cdef Inserter side
    cdef I1 truck, previous, verdict, by_cost
    cdef F1 cost, back
    cdef readonly int size
    cdef readonly double least_cost
    cdef readonly F1 most_room
    cdef readonly bint has_truck, has_room, has_road
    cdef bint quickens

    cdef void _note_room(self, int order, int truck) noexcept nogil
    cdef void _note(self, int order, int truck, int previous) noexcept nogil
    cdef void put(self, int order, int gap) noexcept nogil


@cython.final
cdef class Opener:
    cdef Draft draft
    cdef readonly Gaps pickups, deliveries
    cdef double clash, delay, overtime, overrun, profit
    cdef int timetables_left
    cdef readonly int hindrance
    cdef readonly bint is_exhaustive

    cdef bint _may_do(self, Gaps gaps, Gaps other, int order, int gap) noexcept nogil
    cdef bint _holds(self) noexcept nogil
    cdef double _fixed_cost(self, int truck) noexcept nogil
    cdef double _timed_cost(self, double cost, double limit) noexcept nogil

cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.solution.solution cimport Solution
from dockplan.kernel.lns.solution.tours cimport Tours


@cython.final
cdef class Positions:
    cdef Day day
    cdef Solution solution
    cdef Tours tours, other
    cdef I1 truck, previous, verdict, by_cost
    cdef F1 cost, back
    cdef readonly int size
    cdef readonly double least_cost
    cdef readonly F1 most_room
    cdef readonly bint has_truck, has_room, has_road
    cdef bint has_shortcut

    cdef void _note_room(self, int order, int truck) noexcept nogil
    cdef void _note(self, int order, int truck, int previous) noexcept nogil
    cdef void put(self, int order, int position) noexcept nogil


@cython.final
cdef class OrderInserter:
    cdef Solution solution
    cdef readonly Positions pickups, deliveries
    cdef double sync_violation, time_warp, excess_duty, violation, profit
    cdef int timetables_left
    cdef readonly int hindrance
    cdef readonly bint is_exhaustive

    cdef bint _may_do(self, Positions positions, Positions other, int order, int position) noexcept nogil
    cdef bint _holds(self) noexcept nogil
    cdef double _fixed_cost(self, int truck) noexcept nogil
    cdef double _timed_cost(self, double cost, double limit) noexcept nogil

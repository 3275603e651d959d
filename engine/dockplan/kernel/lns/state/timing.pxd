cimport cython

from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.state.tours cimport Tours
from dockplan.kernel.timetable.chains cimport Chains
from dockplan.kernel.timetable.nudging cimport Nudger
from dockplan.kernel.timetable.timetable cimport Timetable


@cython.final
cdef class Timer:
    cdef Day day
    cdef Tours pickups, deliveries
    cdef readonly Timetable timetable
    cdef Chains chains
    cdef Nudger nudger
    cdef int tries
    cdef double due, stocked

    cdef void run(self, double most_overrun) noexcept nogil
    cdef void _lay_out(self) noexcept nogil
    cdef double _add_stops(self, Tours tours, int truck) noexcept nogil
    cdef double _handling(self, Tours tours, int truck) noexcept nogil

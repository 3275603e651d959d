cimport cython

from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.solution.tours cimport Tours
from dockplan.kernel.timetable.chains cimport Chains
from dockplan.kernel.timetable.local_search cimport TimetableSearch
from dockplan.kernel.timetable.timetable cimport Timetable


@cython.final
cdef class Timer:
    cdef Day day
    cdef Tours pickups, deliveries
    cdef Timetable timetable
    cdef Chains chains
    cdef TimetableSearch search
    cdef int tries
    cdef readonly bint is_needed
    cdef bint is_lazy, may_be_lazy
    cdef double waiting_wages, violation, committed_wages, committed_violation

    cdef void retime(self, double most_violation) noexcept nogil
    cdef bint confirms_estimate(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void revert(self) noexcept nogil
    cdef void _lay_out(self) noexcept nogil
    cdef double _add_stops(self, Tours tours, int truck) noexcept nogil

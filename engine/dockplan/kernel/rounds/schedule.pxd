cimport cython

from dockplan.kernel.arrays cimport F1, I1, U1
from dockplan.kernel.day cimport Day
from dockplan.kernel.rounds.data cimport RoundData
from dockplan.kernel.rounds.trips cimport Trips
from dockplan.kernel.segment cimport Segment, Segments, join, within
from dockplan.kernel.site cimport Site


@cython.final
cdef class Schedule:
    cdef Trips trips
    cdef RoundData data
    cdef Day day
    cdef Site site

    cdef Segments whole, before, after
    cdef F1 first_leg, release, deadline, end, latest_start
    cdef U1 timed_in
    cdef unsigned long long passes
    cdef I1 sequence, cursor, waiting, blocked_by

    cdef F1 cost, driving, time_warp, excess_load, wages, excess_duty
    cdef I1 changes, faults, trucks_by_use, use_position
    cdef int used, late, overloaded, circle, total_changes, total_faults
    cdef double total_cost, total_wages, total_time_warp, total_excess_load, total_excess_duty
    cdef bint is_exact

    cdef void update(self, bint exactly) noexcept nogil
    cdef void _measure(self, int truck) noexcept nogil
    cdef void _set_use(self, int truck) noexcept nogil
    cdef void _time_truck(self, int truck) noexcept nogil
    cdef void _time_all(self) noexcept nogil
    cdef int _advance(self, int truck, int timed) noexcept nogil
    cdef void _find_circle(self, int truck) noexcept nogil
    cdef int _find_release(self, int trip) noexcept nogil
    cdef void _forwards(self, int trip, double deadline) noexcept nogil
    cdef void _backwards(self, int trip) noexcept nogil
    cdef void _count_time(self, int truck) noexcept nogil
    cdef Segment through(self, int trip, Segment whole, double deadline) noexcept nogil
    cdef Segment onward(self, int trip, Segment whole) noexcept nogil
    cdef double duty(self, int truck, Segment shift, double driving) noexcept nogil
    cdef double over_hours(self, int truck, double duty, double driving) noexcept nogil
    cdef void recount(self) noexcept nogil

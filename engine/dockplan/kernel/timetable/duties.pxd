cimport cython

from dockplan.kernel.arrays cimport F1
from dockplan.kernel.segment cimport Segment, Segments, followed_by, join, visit
from dockplan.kernel.site cimport Site
from dockplan.kernel.timetable.chains cimport Chains
from dockplan.kernel.timetable.doors cimport DoorQueue
from dockplan.kernel.timetable.timing_lp cimport TimingLp


@cython.final
cdef class DutyShortener:
    cdef Chains chains
    cdef Site site
    cdef DoorQueue forwards_queue, backwards_queue
    cdef TimingLp lp
    cdef Segments runs
    cdef F1 weight, safety
    cdef bint keeps_door_order
    cdef readonly double wages, excess_duty

    cdef void run(self) noexcept nogil
    cdef int start_of(self, int chain) noexcept nogil
    cdef int event_of(self, int job) noexcept nogil
    cdef double duty_of(self, int chain) noexcept nogil
    cdef void _add_events(self, int chain) noexcept nogil
    cdef Segment summarise(
        self, int first, int last, double now, double safety, bint from_loading
    ) noexcept nogil
    cdef bint _queue_backwards(self) noexcept nogil
    cdef void _link(self, int job, int before) noexcept nogil
    cdef void _count(self) noexcept nogil

cimport cython

from dockplan.kernel.arrays cimport F1
from dockplan.kernel.site cimport Site
from dockplan.kernel.timetable.chains cimport Chains
from dockplan.kernel.timetable.doors cimport DoorQueue
from dockplan.kernel.timetable.moments cimport Moments


@cython.final
cdef class DutyShortener:
    cdef Chains chains
    cdef Site site
    cdef DoorQueue forth, back
    cdef Moments moments
    cdef F1 worth, work, soonest, last, in_hand
    cdef bint stays_early
    cdef readonly double wages, overtime

    cdef void run(self) noexcept nogil
    cdef void sum_up(self, int tour, int first, int last, double now, double in_hand) noexcept nogil
    cdef bint _queue_backwards(self) noexcept nogil
    cdef void _link(self, int call, int before) noexcept nogil
    cdef void _count(self) noexcept nogil

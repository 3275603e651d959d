cimport cython

from dockplan.kernel.arrays cimport F1
from dockplan.kernel.site cimport Site
from dockplan.kernel.timetable.breaks cimport BreakPlanner
from dockplan.kernel.timetable.chains cimport Chains
from dockplan.kernel.timetable.doors cimport DoorQueue
from dockplan.kernel.timetable.duties cimport DutyShortener


@cython.final
cdef class Timetable:
    cdef Site site
    cdef readonly Chains chains
    cdef BreakPlanner breaks
    cdef DoorQueue doors
    cdef readonly DutyShortener duties
    cdef F1 late_inbound
    cdef readonly double late_as_routed, late_by_breaks, late_by_doors
    cdef bint is_reordered

    cdef void settle(self, double most_violation) noexcept nogil
    cdef double violation(self) noexcept nogil
    cdef double _earliest(self) noexcept nogil
    cdef void _latest_outbound(self) noexcept nogil
    cdef void _plan_breaks(self) noexcept nogil
    cdef void _plan_breaks_of(self, int chain) noexcept nogil
    cdef void _count_doors_again(self, double late_without_doors) noexcept nogil
    cdef double _late_from_doors(self) noexcept nogil
    cdef double _through_doors(self) noexcept nogil

cimport cython

from dockplan.kernel.arrays cimport F1
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.solution.tours cimport Tours
from dockplan.kernel.segment cimport Segment, followed_by


@cython.final
cdef class InsertionCost:
    cdef Day day
    cdef CostEvaluator costs
    cdef Tours tours, other
    cdef F1 other_finish
    cdef double finish, handling, partner_handling

    cdef double of_truck(self, int order, int truck) noexcept nogil
    cdef double of_timing(self, int order, int truck, int previous, double limit) noexcept nogil
    cdef double _added_sync_violation(self, int order, int truck, double back) noexcept nogil
    cdef double _of_duty(self, int order, int truck, int previous) noexcept nogil

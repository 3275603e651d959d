from dockplan.kernel.arrays cimport I2
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.base_solution cimport BaseSolution
from dockplan.kernel.lns.solution.duty cimport DutyEstimate
from dockplan.kernel.lns.solution.timer cimport Timer
from dockplan.kernel.lns.solution.tours cimport Tours
from dockplan.kernel.lns.totals cimport Totals


cdef class Solution(BaseSolution):
    cdef Tours pickups, deliveries
    cdef DutyEstimate duty

    cdef void put(self, Tours tours, Tours other, int order, int previous, int truck) noexcept nogil
    cdef void take(self, Tours tours, Tours other, int order) noexcept nogil
    cdef void drop(self, int order) noexcept nogil
    cdef bint _is_placed(self, int order) noexcept nogil
    cdef double saving(self, int order) noexcept nogil
    cdef void mark_changes(self) noexcept nogil
    cdef void copy_truck(self, int truck, I2 successors) noexcept nogil
    cdef bint is_changed(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef void recount(self) noexcept nogil
    cdef Totals totals(self) noexcept nogil
    cdef bint has_long_tours(self) noexcept nogil

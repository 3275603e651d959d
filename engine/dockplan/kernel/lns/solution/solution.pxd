cimport cython

from dockplan.kernel.arrays cimport I2
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.solution.duty cimport DutyEstimate
from dockplan.kernel.lns.solution.selection cimport Selection
from dockplan.kernel.lns.solution.timer cimport Timer
from dockplan.kernel.lns.solution.tours cimport Tours
from dockplan.kernel.site cimport Site


@cython.final
cdef class Solution:
    cdef Day day
    cdef Site site
    cdef Tours pickups, deliveries
    cdef DutyEstimate duty
    cdef readonly Selection selection
    cdef readonly Timer timer

    cdef void put(self, Tours tours, Tours other, int order, int previous, int truck) noexcept nogil
    cdef void take(self, Tours tours, Tours other, int order) noexcept nogil
    cdef void drop(self, int order) noexcept nogil
    cdef bint _is_placed(self, int order) noexcept nogil
    cdef bint is_changed(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cpdef void load(self, I2 successors) noexcept nogil
    cdef void recount(self) noexcept nogil
    cpdef double profit(self) noexcept nogil
    cpdef bint is_feasible(self) noexcept nogil
    cpdef bint has_long_tours(self) noexcept nogil

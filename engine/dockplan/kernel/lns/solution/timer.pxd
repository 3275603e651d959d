from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.base_timer cimport BaseTimer
from dockplan.kernel.lns.solution.tours cimport Tours


cdef class Timer(BaseTimer):
    cdef Day day
    cdef Tours pickups, deliveries

    cdef double estimated_wages(self) noexcept nogil
    cdef void lay_out(self) noexcept nogil
    cdef double _add_stops(self, Tours tours, int truck) noexcept nogil

cimport cython

from dockplan.kernel.arrays cimport F1
from dockplan.kernel.segment cimport Segment, Segments
from dockplan.kernel.site cimport Site


@cython.final
cdef class DutyEstimate:
    cdef Site site
    cdef Segments tours
    cdef F1 driving, minutes, excess
    cdef double total_wages, total_excess
    cdef int trucks_over

    cdef void set(self, int side, int truck, Segment tour, double driving) noexcept nogil
    cdef double added_cost(
        self, int side, int truck, Segment tour, double driving, double penalty
    ) noexcept nogil
    cdef double _duty(self, int side, int truck, Segment tour, double driving) noexcept nogil
    cdef double _excess(self, int truck, double duty, double driving) noexcept nogil

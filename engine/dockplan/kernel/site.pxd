cimport cython

from dockplan.kernel.arrays cimport F1, F2, I1, I2
from dockplan.kernel.begun cimport Begun


@cython.final
cdef class Site:
    cdef readonly bint has_fit_rules, has_stop_rules, has_hours, has_breaks, has_doors, shares_doors
    cdef readonly Begun begun
    cdef readonly bint is_paid, counts_duty
    cdef readonly F1 weight, volume
    cdef readonly I2 by_others, place, mask_row, mask
    cdef readonly F2 arrival
    cdef readonly I1 equipment
    cdef readonly F1 max_weight, max_volume, pay, max_duty, max_driving, break_after, break_minutes
    cdef readonly I1 starts_at_dock, ends_at_dock, ends_at_last_stop
    cdef readonly double dock_opens, dock_closes
    cdef I1 doors, first_span
    cdef F1 shuts, reopens
    cdef int orders
    cdef double never, slack

    cdef int spans_of(self, int side, int order) noexcept nogil
    cdef double next_open(self, int stop, double time) noexcept nogil
    cdef double last_open(self, int stop, double time) noexcept nogil
    cdef double last_reopening(self, int stop, double time) noexcept nogil
    cdef int next_span(self, int stop, double time) noexcept nogil
    cdef double breaks_within(self, int truck, double driving) noexcept nogil

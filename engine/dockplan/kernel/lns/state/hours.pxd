cimport cython

from dockplan.kernel.arrays cimport F1, F2
from dockplan.kernel.site cimport Site


@cython.final
cdef class Hours:
    cdef Site site
    cdef F2 work, done, last, driving
    cdef F1 duty, overtime
    cdef readonly double total_wages
    cdef double total_overtime, trial_duty, trial_overtime
    cdef int overtimes

    cdef void set(
        self, int side, int truck, double work, double done, double last, double driving
    ) noexcept nogil
    cdef void try_tour(
        self, int side, int truck, double work, double done, double last, double driving
    ) noexcept nogil
    cdef double added_cost(self, int truck, double overtime_price) noexcept nogil

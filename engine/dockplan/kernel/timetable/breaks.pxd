cimport cython

from dockplan.kernel.arrays cimport F1
from dockplan.kernel.site cimport Site
from dockplan.kernel.timetable.chains cimport Chains


@cython.final
cdef class BreakPlanner:
    cdef Chains chains
    cdef Site site
    cdef F1 to_go, driving_to_go, soonest, latest, trial
    cdef int truck, first, load, end, tries_left
    cdef double best

    cdef void plan(self, int chain) noexcept nogil
    cdef void _look_ahead(self) noexcept nogil
    cdef void _go_on(
        self, int step, double stint, double now, double work, double last_start, double harm
    ) noexcept nogil
    cdef void _keep(self, int steps_tried, double score) noexcept nogil

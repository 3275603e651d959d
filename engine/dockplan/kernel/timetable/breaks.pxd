cimport cython

from dockplan.kernel.arrays cimport F1
from dockplan.kernel.segment cimport Segment, Segments, preceded_by, prepend
from dockplan.kernel.site cimport Site
from dockplan.kernel.timetable.chains cimport Chains


@cython.final
cdef class BreakPlanner:
    cdef Chains chains
    cdef Site site
    cdef Segments suffix
    cdef F1 driving_to_go, trial, dislike
    cdef int truck, first, end, tries_left
    cdef double best

    cdef void plan(self, int chain) noexcept nogil
    cdef void _look_ahead(self) noexcept nogil
    cdef void _branch(
        self, int step, double stint, double now, double work, double last_start, double penalty
    ) noexcept nogil
    cdef void _keep(self, int steps_tried, double score) noexcept nogil

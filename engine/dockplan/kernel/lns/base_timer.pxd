from dockplan.kernel.site cimport Site
from dockplan.kernel.timetable.chains cimport Chains
from dockplan.kernel.timetable.local_search cimport TimetableSearch
from dockplan.kernel.timetable.timetable cimport Timetable


cdef class BaseTimer:
    cdef Site site
    cdef Timetable timetable
    cdef Chains chains
    cdef TimetableSearch search
    cdef int tries
    cdef readonly bint is_needed
    cdef bint is_lazy, may_be_lazy
    cdef double waiting_wages, violation, committed_wages, committed_violation

    cdef void retime(self, double most_violation) noexcept nogil
    cdef bint confirms_estimate(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void revert(self) noexcept nogil
    cdef void lay_out(self) noexcept nogil
    cdef double estimated_wages(self) noexcept nogil

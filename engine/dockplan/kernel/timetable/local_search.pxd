cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.timetable.chains cimport Chains
from dockplan.kernel.timetable.doors cimport DoorQueue
from dockplan.kernel.timetable.timetable cimport Timetable


@cython.final
cdef class TimetableSearch:
    cdef Timetable timetable
    cdef Chains chains
    cdef I1 kind, step
    cdef F1 value
    cdef int listed, tries_left
    cdef double late, wages

    cpdef void settle(self, int tries) noexcept nogil
    cpdef void forget(self) noexcept nogil
    cdef bint _try_all(self) noexcept nogil
    cdef bint _is_better(self) noexcept nogil
    cdef void _list_overrides(self) noexcept nogil
    cdef void _list_yields(self, DoorQueue queue) noexcept nogil
    cdef void _list(self, int kind, int step, double value) noexcept nogil

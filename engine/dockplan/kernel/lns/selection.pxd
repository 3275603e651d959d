cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.day cimport Day


@cython.final
cdef class Selection:
    cdef Day day
    cdef I1 orders, position, was_planned
    cdef readonly int served, missing
    cdef int unassigned, planned, planned_but_out
    cdef double margin, spent, quantity, total_absence_penalty
    cdef F1 absence_penalty
    cdef I1 is_toggled, toggled, was_served
    cdef int toggled_count

    cdef bint is_served(self, int order) noexcept nogil
    cdef bint is_unassigned(self, int order) noexcept nogil
    cdef void set_served(self, int order, bint served) noexcept nogil
    cdef void _toggle(self, int order) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void revert(self) noexcept nogil
    cdef void recount(self) noexcept nogil

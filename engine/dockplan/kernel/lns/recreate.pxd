cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.chance cimport Chance
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.draft cimport Draft
from dockplan.kernel.lns.insertion cimport Inserter


@cython.final
cdef class Recreate:
    cdef Day day
    cdef Draft draft
    cdef Chance chance
    cdef Inserter pickups, deliveries
    cdef F1 alone_cost, truck_share, key
    cdef bint has_shortcuts
    cdef I1 queue, is_queued
    cdef int queued, urgent, dismissed
    cdef double hope

    cdef void begin(self) noexcept nogil
    cdef void enqueue(self, int order) noexcept nogil
    cdef void dismiss(self, int order) noexcept nogil
    cdef bint run(self, double threshold) noexcept nogil
    cdef void _sort(self) noexcept nogil
    cdef bint _complete(self, Inserter inserter, int order, double room) noexcept nogil
    cdef bint add(self, int order, double hope) noexcept nogil
    cdef bint _add_both(self, Inserter first, Inserter second, int order, double limit) noexcept nogil
    cdef void drop_if_losing(self, int order) noexcept nogil

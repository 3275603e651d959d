cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.state.draft cimport Draft
from dockplan.kernel.lns.reinserting.ejection cimport eject, find_victim
from dockplan.kernel.lns.reinserting.fitting cimport Fitter
from dockplan.kernel.lns.reinserting.insertion cimport Inserter


@cython.final
cdef class Recreate:
    cdef Day day
    cdef Draft draft
    cdef RandomGenerator rng
    cdef Inserter pickups, deliveries
    cdef F1 alone_cost, key
    cdef Fitter fitter
    cdef bint has_shortcuts, refits
    cdef I1 queue, is_queued
    cdef int queued, urgent, dismissed, ejections_left
    cdef double hope, burden_weight

    cdef void begin(self) noexcept nogil
    cdef void enqueue(self, int order) noexcept nogil
    cdef bint picks_up(self, int order, bint drawn) noexcept nogil
    cdef bint run(self, double threshold) noexcept nogil
    cdef void _sort(self) noexcept nogil
    cdef bint _put_back(self, Inserter side, int order, double ceiling) noexcept nogil
    cdef bint add(self, int order, double hope) noexcept nogil
    cdef bint _add_both(self, Inserter first, Inserter second, int order, double limit) noexcept nogil
    cdef void _drop_if_losing(self, int order) noexcept nogil
